from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from zaehlwerk.core.clerks.admins import Inline, MasterDataAdmin, figure
from zaehlwerk.metering.models import CalorificValue, Meter, Reading, Register


class RegisterInline(Inline):
    model = Register
    min_num = 1


@admin.register(Meter)
class MeterAdmin(MasterDataAdmin):
    list_display = ("number", "supply_point", "kind", "installed_on", "removed_on")
    list_filter = ("kind",)
    list_select_related = ("supply_point",)
    search_fields = ("number", "supply_point__malo_id", "supply_point__street")
    autocomplete_fields = ("supply_point",)
    inlines = [RegisterInline]


@admin.register(Register)
class RegisterAdmin(MasterDataAdmin):
    """Lets a reading's form search for its register."""

    search_fields = ("meter__number",)
    autocomplete_fields = ("meter",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Register]:
        return Register.objects.select_related("meter")


@admin.register(Reading)
class ReadingAdmin(MasterDataAdmin):
    list_display = ("register", "date", figure("value", "Stand"), "kind")
    list_filter = ("kind",)
    list_select_related = ("register__meter",)
    search_fields = ("register__meter__number",)
    autocomplete_fields = ("register",)


@admin.register(CalorificValue)
class CalorificValueAdmin(MasterDataAdmin):
    list_display = ("district", "month", figure("value", "Brennwert (kWh/m³)"))
    list_filter = ("district",)
