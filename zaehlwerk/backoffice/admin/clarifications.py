from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.backoffice.clarifications import SELECTION, SETTLE
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link
from zaehlwerk.operations import parked_jobs
from zaehlwerk.operations.background import queue
from zaehlwerk.workflows import held_bills

# More than these are tried in the background.
MAX_CASES_IN_REQUEST = 25


class QueueFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("heute", "Heute dran"),
            ("meine", "Meine"),
            ("frei", "Niemandem zugewiesen"),
            ("spaeter", "Auf Wiedervorlage"),
            ("erledigt", "Erledigt"),
        ]

    def choices(self, changelist: Any) -> Any:
        first, *rest = super().choices(changelist)
        return [{**first, "display": "Alle offenen"}, *rest]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        waiting, today = queryset.open(), timezone.localdate()
        return {
            "heute": waiting.exclude(follow_up_on__gt=today),
            "meine": waiting.filter(assigned_to=request.user),
            "frei": waiting.filter(assigned_to=None),
            "spaeter": waiting.filter(follow_up_on__gt=today),
            "erledigt": queryset.exclude(resolved_on=None),
        }.get(self.value() or "", waiting)


@admin.register(Clarification)
class ClarificationAdmin(RecordAdmin):
    list_display = ("page", account, "text", "opened_on", "assigned_to", "follow_up_on", "remark")
    list_display_links = None
    list_filter = (QueueFilter, "reason")
    list_select_related = ("contract", "assigned_to")
    search_fields = ("contract__number", "text")
    actions = ["take", "assign", "release_bills", "retry", "export"]

    @admin.display(description="Grund", ordering="reason")
    def page(self, case: Clarification) -> str:
        return link(reverse("backoffice:clarification", args=[case.pk]), case.get_reason_display())

    def has_settle_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(SETTLE)

    def has_release_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(held_bills.PERMISSION)

    @admin.action(description="Mir zuweisen", permissions=["settle"])
    def take(self, request: HttpRequest, cases: QuerySet[Clarification]) -> None:
        messages.success(request, f"Ihnen zugewiesen: {cases.update(assigned_to=request.user)}.")

    @admin.action(description="Zuweisen und Wiedervorlage …", permissions=["settle"])
    def assign(self, request: HttpRequest, cases: QuerySet[Clarification]) -> HttpResponse:
        request.session[SELECTION] = _ids(cases)
        return redirect("backoffice:assign")

    @admin.action(description="Ausgesteuerte Rechnungen freigeben", permissions=["release"])
    def release_bills(self, request: HttpRequest, cases: QuerySet[Clarification]) -> None:
        messages.success(request, f"Freigegeben: {held_bills.release(_ids(cases), request.user)}.")
        self.retry(request, cases.filter(released_by__isnull=False))

    @admin.action(description="Jetzt erneut versuchen", permissions=["settle"])
    def retry(self, request: HttpRequest, cases: QuerySet[Clarification]) -> None:
        ids = _ids(cases)
        if len(ids) > MAX_CASES_IN_REQUEST or parked_jobs.needs_mail_server(ids):
            queue.start(parked_jobs.retry_now, *ids)
            messages.info(
                request, "Zählwerk versucht sie im Hintergrund. Was erledigt ist, verlässt die Liste."
            )
        else:
            settled = parked_jobs.retry(ids, timezone.localdate())
            messages.info(request, f"Erledigt: {settled} von {len(ids)}.")


def _ids(rows: QuerySet[Any]) -> list[int]:
    return list(rows.values_list("pk", flat=True))
