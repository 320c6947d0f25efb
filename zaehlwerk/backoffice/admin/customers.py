from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from zaehlwerk.core.clerks.admins import FoldedSearch, MasterDataAdmin
from zaehlwerk.customers.admin import ConsentInline, EInvoiceFilter
from zaehlwerk.customers.models import Customer
from zaehlwerk.workflows import contact_changes


@admin.register(Customer)
class CustomerAdmin(FoldedSearch, MasterDataAdmin):
    list_display = ("number", "name", "first_name", "salutation", "email", "phone")
    list_filter = ("salutation", EInvoiceFilter)
    inlines = [ConsentInline]
    fieldsets = [
        (
            None,
            {"fields": ("number", "salutation", "first_name", "name", "register_entry", "email", "phone")},
        ),
        (
            "E-Rechnung",
            {
                "description": "Firmen erhalten ZUGFeRD-Rechnungen, ab 2027 an ihre E-Mail-Adresse.",
                "fields": ("vat_id", "leitweg_id"),
            },
        ),
        (
            "Rechnungsanschrift",
            {
                "description": "Leer: Die Post geht an die Verbrauchsstelle.",
                "fields": ("addition", "street", "house_number", "postcode", "city"),
            },
        ),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Customer | None = None) -> tuple[str, ...]:
        # Letters, payers and the portal's registration go by it.
        return ("number",) if obj and obj.contracts.exists() else ()

    def save_model(self, request: HttpRequest, obj: Customer, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if change and "email" in form.changed_data:
            contact_changes.report_new_email(obj, form.initial["email"], timezone.localdate())
