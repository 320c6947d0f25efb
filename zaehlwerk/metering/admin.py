from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import Inline, MasterDataAdmin, figure
from zaehlwerk.core.clerks.logged_corrections import BILLS_REST_ON_IT, CorrectableAdmin
from zaehlwerk.metering.models import EQUIPMENT_FIELDS, CalorificValue, Meter, Register


class RegisterInline(Inline):
    model = Register
    min_num = 1
    fixed_once_saved = ("name",)
    show_change_link = True


@admin.register(Meter)
class MeterAdmin(CorrectableAdmin):
    needs_reason = (
        "number", "supply_point", "position", "kind", "digits", "factor", "installed_on", "removed_on",
        *EQUIPMENT_FIELDS.values(),
    )  # fmt: skip
    correction_advice = BILLS_REST_ON_IT
    list_display = ("number", "supply_point", "kind", "installed_on", "removed_on")
    list_filter = ("kind",)
    list_select_related = ("supply_point",)
    search_fields = ("number", "supply_point__malo_id", "supply_point__street")
    autocomplete_fields = ("supply_point",)
    inlines = [RegisterInline]

    def is_relied_on(self, obj: Meter) -> bool:
        return obj.supply_point.has_been_billed


@admin.register(Register)
class RegisterAdmin(CorrectableAdmin):
    """Lets a reading's form search for its register."""

    search_fields = ("meter__number",)
    autocomplete_fields = ("meter",)
    needs_reason = ("meter", "name")
    correction_advice = BILLS_REST_ON_IT

    def is_relied_on(self, obj: Register) -> bool:
        return obj.meter.supply_point.has_been_billed

    def get_queryset(self, request: HttpRequest) -> QuerySet[Register]:
        return Register.objects.select_related("meter")


@admin.register(CalorificValue)
class CalorificValueAdmin(MasterDataAdmin):
    list_display = ("district", "month", figure("value", "Brennwert (kWh/m³)"))
    list_filter = ("district",)
