from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from unfold.decorators import action

from zaehlwerk.core.clerks.admins import RecordAdmin, link
from zaehlwerk.workflows.models import Run


@admin.register(Run)
class RunAdmin(RecordAdmin):
    list_display = ("page", "started_at", "finished_at", "started_by", "result")
    list_display_links = None
    list_select_related = ("started_by",)
    actions_list = ["start"]

    @admin.display(description="Lauf", ordering="date")
    def page(self, run: Run) -> str:
        return link(reverse("backoffice:run", args=[run.pk]), run)

    @admin.display(description="Ergebnis")
    def result(self, run: Run) -> str:
        return run.error or (run.summary if run.finished_at else f"Läuft. Bisher: {run.summary}")

    def has_start_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("workflows.add_run")

    @action(description="Lauf starten oder proben", permissions=["start"])
    def start(self, request: HttpRequest) -> HttpResponse:
        return redirect("backoffice:start_run")
