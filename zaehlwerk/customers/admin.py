from django.contrib import admin
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import FoldedSearch, Inline, MasterDataAdmin
from zaehlwerk.customers.models import Consent, Customer, SupplyPoint


class ConsentInline(Inline):
    model = Consent
    can_delete = False


@admin.register(Customer)
class CustomerAdmin(FoldedSearch, MasterDataAdmin):
    list_display = ("number", "name", "first_name", "salutation", "email", "phone")
    list_filter = ("salutation",)
    inlines = [ConsentInline]
    fieldsets = [
        (
            None,
            {"fields": ("number", "salutation", "first_name", "name", "register_entry", "email", "phone")},
        ),
        (
            "Rechnungsanschrift",
            {
                "description": "Leer: Die Post geht an die Verbrauchsstelle.",
                "fields": ("addition", "street", "house_number", "postcode", "city"),
            },
        ),
    ]


@admin.register(SupplyPoint)
class SupplyPointAdmin(FoldedSearch, MasterDataAdmin):
    list_display = ("malo_id", "commodity", "street", "house_number", "postcode", "city")
    list_filter = ("commodity",)
    fieldsets = [
        (None, {"fields": ("malo_id", "commodity", "grid_operator")}),
        ("Anschrift", {"fields": ("street", "house_number", "postcode", "city", "state")}),
        ("Gas", {"fields": ("state_number", "calorific_district", "capacity_kw")}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: SupplyPoint | None = None) -> tuple[str, ...]:
        return ("commodity",) if obj and obj.contracts.exists() else ()
