from typing import Any

from django.contrib import admin
from django.db.models import Max, QuerySet
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html_join

from zaehlwerk.backoffice.free_letters import SeriesLetter, start_series
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.admins import FoldedSearch, MasterDataAdmin, link
from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.customers import twins
from zaehlwerk.customers.admin import ConsentInline, EInvoiceFilter
from zaehlwerk.customers.models import Customer
from zaehlwerk.workflows import contact_changes

LINKED_CONTRACTS = 5


class CustomerForm(ModelForm[Customer]):
    confirmed = Confirmation()

    def clean(self) -> None:
        super().clean()
        if self.instance.pk is None and not self.errors:
            typed = {name: value for name, value in self.cleaned_data.items() if name != "confirmed"}
            advice = "Ist das dieselbe Person, bitte keinen neuen Kunden anlegen. Sonst bestätigen."
            ask_back(self, twins.questions_about(Customer(**typed)), advice)


@admin.register(Customer)
class CustomerAdmin(FoldedSearch, MasterDataAdmin):
    form = CustomerForm
    actions = [*MasterDataAdmin.actions, "write_letter"]
    list_display_links = None
    list_display = ("page", "name", "first_name", "salutation", "email", "phone")
    list_filter = ("salutation", EInvoiceFilter)
    inlines = [ConsentInline]
    fieldsets = [
        (
            None,
            {
                "fields": (
                    ("number", "contracts"),
                    ("salutation", "first_name", "name"),
                    ("born_on", "former_names"),
                    ("email", "phone"),
                    "register_entry",
                    "confirmed",
                )
            },
        ),
        (
            "E-Rechnung",
            {
                "description": "Firmen erhalten ZUGFeRD-Rechnungen, ab 2027 an ihre E-Mail-Adresse.",
                "fields": (("vat_id", "leitweg_id"),),
            },
        ),
        (
            "Rechnungsanschrift",
            {
                "description": "Leer: Die Post geht an die Verbrauchsstelle.",
                "fields": ("addition", ("street", "house_number"), ("postcode", "city", "country")),
            },
        ),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Customer | None = None) -> tuple[str, ...]:
        # Letters, payers and the portal's registration go by it.
        return ("contracts", "number") if obj and obj.contracts.exists() else ("contracts",)

    def has_change_permission(self, request: HttpRequest, obj: Customer | None = None) -> bool:
        return bool(super().has_change_permission(request, obj)) and not (obj and obj.merged_into_id)

    @admin.display(description="Kundennummer", ordering="number")
    def page(self, customer: Customer) -> str:
        return link(reverse("backoffice:customer", args=[customer.pk]), customer.number)

    @admin.display(description="Verträge")
    def contracts(self, customer: Customer) -> str | None:
        if customer.pk is None:
            return None
        links = [
            link(reverse("backoffice:account", args=[each.pk]), each)
            for each in customer.contracts.all()[:LINKED_CONTRACTS]
        ]
        links.append(link(reverse("backoffice:customer", args=[customer.pk]), "Übersicht"))
        return format_html_join(" · ", "{}", zip(links))

    @admin.action(description="Serienbrief schreiben", permissions=["series"])
    def write_letter(self, request: HttpRequest, customers: QuerySet[Customer]) -> HttpResponseBase | None:
        """Writes once to each customer, under the contract that was stored last."""
        contracts = Contract.objects.filter(customer__in=customers).order_by().values("customer")
        return start_series(request, contracts.annotate(last=Max("pk")).values_list("last", flat=True))

    def has_series_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(SeriesLetter.permission_required)

    def save_model(self, request: HttpRequest, obj: Customer, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if change and "email" in form.changed_data:
            contact_changes.report_new_email(obj, form.initial["email"], timezone.localdate())
