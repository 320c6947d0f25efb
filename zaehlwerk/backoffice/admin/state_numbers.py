from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from zaehlwerk.billing import corrections, reading_watch
from zaehlwerk.billing.models import Bill
from zaehlwerk.core.clerks.admins import MasterDataAdmin, figure
from zaehlwerk.metering.models import StateNumber

REASON = "Die Zustandszahl wurde berichtigt oder nachgereicht."


@admin.register(StateNumber)
class StateNumberAdmin(MasterDataAdmin):
    """A change that reaches into billed days proposes a correction."""

    list_display = ("supply_point", "valid_from", figure("value", "Zustandszahl"))
    list_select_related = ("supply_point",)
    search_fields = ("supply_point__malo_id", "supply_point__street")
    autocomplete_fields = ("supply_point",)

    def get_readonly_fields(self, request: HttpRequest, obj: StateNumber | None = None) -> tuple[str, ...]:
        return ("supply_point", "valid_from") if obj else ()

    def save_model(self, request: HttpRequest, obj: StateNumber, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        _propose_corrections(obj)

    def delete_model(self, request: HttpRequest, obj: StateNumber) -> None:
        super().delete_model(request, obj)
        _propose_corrections(obj)


def _propose_corrections(changed: StateNumber) -> None:
    today = timezone.localdate()
    bills = Bill.objects.filter(
        contract__supply_point=changed.supply_point_id,
        is_valid=True,
        end__gte=max(changed.valid_from, corrections.earliest_day(today)),
    )
    reading_watch.propose_anew(list(bills.values_list("pk", flat=True)), REASON, today)
