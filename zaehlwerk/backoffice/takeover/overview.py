"""The steps of a takeover, its files, and whether all is ready."""

from functools import cached_property
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage, Page
from zaehlwerk.operations import readiness
from zaehlwerk.operations.background import tasks
from zaehlwerk.takeovers.models import Load
from zaehlwerk.workflows.models import ReportKind
from zaehlwerk.workflows.takeover import removal

LISTED = 100
# A file that has brought more rows is taken back in the background.
MAX_ROWS_IN_REQUEST = 500


class Overview(Page):
    title = "Übernahme aus dem Altsystem"
    permission_required = "takeovers.view_load"
    template_name = "backoffice/takeover/overview.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            loads=Load.objects.select_related("loaded_by", "taken_back_by")[:LISTED], **kwargs
        )


class TakeBackForm(forms.Form):
    is_sure = forms.Tick("Ja, das alles entfernen", required=True)


class TakeBack(FormPage):
    title, submit = "Datei zurücknehmen", "Zurücknehmen"
    permission_required = "takeovers.delete_load"
    template_name = "backoffice/takeover/take_back.html"
    form_class = TakeBackForm

    @cached_property
    def load(self) -> Load:
        return get_object_or_404(Load, pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return reverse("backoffice:takeover")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contracts = removal.rows_of(self.load).values("contract").distinct().count()
        return super().get_context_data(
            load=self.load, contracts=german.count(contracts, "Vertrag", "Verträge"), **kwargs
        )

    def process(self, form: TakeBackForm) -> str | HttpResponseBase:
        if removal.rows_of(self.load).count() <= MAX_ROWS_IN_REQUEST:
            return removal.take_back(self.load.pk, self.today)
        return redirect(
            "backoffice:report",
            tasks.order(ReportKind.UNLOAD, self.today, self.clerk, [str(self.load.pk)]).pk,
        )


class Readiness(Page):
    title = "Bereit für den Betrieb?"
    permission_required = "core.view_supplier"
    template_name = "backoffice/takeover/readiness.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        found = readiness.requirements(self.today)
        linked = [
            (each, reverse(each.route, args=[each.argument] if each.argument else [])) for each in found
        ]
        return super().get_context_data(
            lacking=[pair for pair in linked if pair[0].lack],
            met=[each for each in found if not each.lack],
            **kwargs,
        )
