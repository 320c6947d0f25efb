from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import FoldedSearch, Inline, MasterDataAdmin
from zaehlwerk.customers.models import (
    LACKS_EINVOICE_ADDRESS,
    Consent,
    Customer,
    MeteringOperator,
    SupplyPoint,
)


class EInvoiceFilter(admin.SimpleListFilter):
    title = "E-Rechnung"
    parameter_name = "mangel"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("adresse", "E-Mail-Adresse fehlt")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(LACKS_EINVOICE_ADDRESS) if self.value() else queryset


class ConsentInline(Inline):
    model = Consent
    can_delete = False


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


@admin.register(MeteringOperator)
class MeteringOperatorAdmin(MasterDataAdmin):
    list_display = search_fields = ("name", "code")


@admin.register(SupplyPoint)
class SupplyPointAdmin(FoldedSearch, MasterDataAdmin):
    list_display = ("malo_id", "commodity", "street", "house_number", "postcode", "city")
    list_filter = ("commodity",)
    fieldsets = [
        (None, {"fields": ("malo_id", "melo_id", "commodity", "grid_operator", "metering_operator")}),
        ("Anschrift", {"fields": ("street", "house_number", "postcode", "city", "state")}),
        ("Gas", {"fields": ("state_number", "calorific_district", "capacity_kw")}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: SupplyPoint | None = None) -> tuple[str, ...]:
        return ("commodity",) if obj and obj.contracts.exists() else ()
