from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from unfold.decorators import action

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.clerks.admins import RecordAdmin, account
from zaehlwerk.workflows import release
from zaehlwerk.workflows.models import Run


class OpenFirstFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("erledigt", "Erledigt")]

    def choices(self, changelist: Any) -> Any:
        first, *rest = super().choices(changelist)
        return [{**first, "display": "Offen"}, *rest]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(resolved_on__isnull=self.value() != "erledigt")


@admin.register(Clarification)
class ClarificationAdmin(RecordAdmin):
    list_display = (account, "reason", "text", "way_out", "opened_on")
    list_display_links = None
    list_filter = (OpenFirstFilter, "reason")
    list_select_related = ("contract",)
    search_fields = ("contract__number", "text")
    actions = ["release_bills", "retry", "export"]

    @admin.display(description="Was hilft?")
    def way_out(self, case: Clarification) -> str:
        return case.remedy

    def has_settle_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("clarifications.change_clarification")

    @admin.action(description="Ausgesteuerte Rechnungen freigeben", permissions=["settle"])
    def release_bills(self, request: HttpRequest, cases: QuerySet[Clarification]) -> None:
        messages.success(request, f"Freigegeben: {release.release(_ids(cases), request.user)}.")
        self.retry(request, cases.filter(released_by__isnull=False))

    @admin.action(description="Jetzt erneut versuchen", permissions=["settle"])
    def retry(self, request: HttpRequest, cases: QuerySet[Clarification]) -> None:
        ids = _ids(cases)
        settled = release.retry(ids, timezone.localdate())
        messages.info(request, f"Erledigt: {settled} von {len(ids)}. Den Rest versucht der nächste Lauf.")


def _ids(rows: QuerySet[Any]) -> list[int]:
    return list(rows.values_list("pk", flat=True))


@admin.register(Run)
class RunAdmin(RecordAdmin):
    list_display = ("date", "started_at", "finished_at", "started_by", "result")
    list_display_links = None
    list_select_related = ("started_by",)
    actions_list = ["start"]

    @admin.display(description="Ergebnis")
    def result(self, run: Run) -> str:
        return run.error or (run.summary if run.finished_at else f"Läuft. Bisher: {run.summary}")

    def has_start_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("workflows.add_run")

    @action(description="Lauf starten", permissions=["start"])
    def start(self, request: HttpRequest) -> HttpResponse:
        return redirect("backoffice:start_run")
