from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.core import german
from zaehlwerk.core.clerks.admins import RecordAdmin, link
from zaehlwerk.imports import reported_values
from zaehlwerk.metering.models import ReportedValue


@admin.register(ReportedValue)
class ReportedValueAdmin(RecordAdmin):
    list_display = ("__str__", "place", "quality", "state", "remark")
    list_filter = ("state", "reason", "measure")
    list_select_related = ("supply_point",)
    search_fields = ("meter", "location", "message__number", "supply_point__malo_id")
    exclude = ("reading",)
    actions = ["retry", "overrule", "discard", "export"]

    @admin.display(description="Verbrauchsstelle")
    def place(self, value: ReportedValue) -> Any:
        if point := value.supply_point:
            return link(reverse("admin:customers_supplypoint_change", args=[point.pk]), point.address)
        return None

    def has_settle_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("metering.change_reading")

    @admin.action(description="Jetzt erneut zuordnen", permissions=["settle"])
    def retry(self, request: HttpRequest, values: QuerySet[ReportedValue]) -> None:
        self._settle(request, values, overrule=False)

    @admin.action(description="Übernehmen und den bisherigen Wert ersetzen", permissions=["settle"])
    def overrule(self, request: HttpRequest, values: QuerySet[ReportedValue]) -> None:
        self._settle(request, values, overrule=True)

    @admin.action(description="Verwerfen", permissions=["settle"])
    def discard(self, request: HttpRequest, values: QuerySet[ReportedValue]) -> None:
        count = reported_values.discard(self._decided(request, values, "Verworfen"), timezone.localdate())
        messages.success(request, f"{german.count(count, 'Wert', 'Werte')} verworfen.")

    def _settle(self, request: HttpRequest, values: QuerySet[ReportedValue], *, overrule: bool) -> None:
        ids = self._decided(request, values, "Vorrang gegeben" if overrule else "Erneut zugeordnet")
        reported_values.settle(ids, timezone.localdate(), overrule=overrule)
        left = len(set(ids) & set(ReportedValue.objects.waiting().values_list("pk", flat=True)))
        messages.info(request, f"Erledigt: {len(ids) - left} von {len(ids)} Werten, die zu klären waren.")

    def _decided(self, request: HttpRequest, values: QuerySet[ReportedValue], decision: str) -> list[int]:
        waiting = list(values & ReportedValue.objects.waiting())
        for value in waiting:
            self.log_change(request, value, decision)
        return [value.pk for value in waiting]
