from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import FoldedSearch, Inline, MasterDataAdmin
from zaehlwerk.core.clerks.logged_corrections import BILLS_REST_ON_IT, CorrectableAdmin
from zaehlwerk.customers.models import (
    LACKS_EINVOICE_ADDRESS,
    Consent,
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
    # They are the proof that Art. 7(1) GDPR asks for.
    fixed_once_saved = ("purpose", "given_on", "revoked_on")


@admin.register(MeteringOperator)
class MeteringOperatorAdmin(MasterDataAdmin):
    list_display = search_fields = ("name", "code")


@admin.register(SupplyPoint)
class SupplyPointAdmin(FoldedSearch, CorrectableAdmin):
    needs_reason = ("malo_id", "state_number", "calorific_district", "capacity_kw")
    correction_advice = BILLS_REST_ON_IT
    list_display = ("malo_id", "commodity", "street", "house_number", "flat", "postcode", "city")
    list_filter = ("commodity",)
    autocomplete_fields = ("owner",)
    fieldsets = [
        (None, {"fields": ("malo_id", "melo_id", "commodity", "grid_operator", "metering_operator")}),
        ("Anschrift", {"fields": ("street", "house_number", "flat", "postcode", "city", "state", "owner")}),
        ("Gas", {"fields": ("state_number", "calorific_district", "capacity_kw")}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: SupplyPoint | None = None) -> tuple[str, ...]:
        return ("commodity",) if obj and obj.contracts.exists() else ()

    def is_relied_on(self, obj: SupplyPoint) -> bool:
        return obj.has_been_billed
