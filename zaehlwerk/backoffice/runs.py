"""Starting the nightly run by day, and watching it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db.models import Count
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import add_months
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.operations.background import queue, tasks
from zaehlwerk.operations.nightly import runner
from zaehlwerk.operations.nightly.jobs import JOBS, STEPS
from zaehlwerk.workflows.models import ReportKind, Run


class RunForm(forms.Form):
    steps = forms.Choices("Schritte", STEPS, initial=list(STEPS))
    day = forms.Today("Stichtag", help_text="Ein Probelauf darf bis zu ein Jahr vorausschauen.")


class StartRun(FormPage):
    title = submit = "Lauf starten"
    wishes = {"trial": "Probelauf"}
    intro = (
        "Erledigt jetzt, was sonst die Nacht erledigt. Was schon geschehen ist, geschieht nicht noch einmal. "
        "Ein Probelauf zeigt Summen und Ausreißer und bucht nichts."
    )
    permission_required = "workflows.add_run"
    form_class = RunForm

    def back_url(self) -> str:
        return list_url(Run)

    def process(self, form: RunForm) -> HttpResponseBase:
        Supplier.current()
        day, steps = form.day, form.steps
        if self.wish == "trial":
            if not self.today <= day <= add_months(self.today, 12):
                raise Refusal("Der Stichtag eines Probelaufs liegt zwischen heute und in einem Jahr.")
            return redirect("backoffice:report", tasks.order(ReportKind.TRIAL, day, self.clerk, steps).pk)
        if day != self.today:
            raise Refusal("Gebucht wird nur zum heutigen Tag. Für andere Tage gibt es den Probelauf.")
        run = runner.create_run(day, steps, self.clerk)
        queue.start(runner.advance, run.pk)
        return redirect("backoffice:run", run.pk)


class RunPage(FormPage):
    permission_required = "workflows.view_run"
    permission_to_post = "workflows.add_run"
    template_name = "backoffice/run.html"

    @cached_property
    def run(self) -> Run:
        return get_object_or_404(Run.objects.select_related("started_by"), pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.run)

    def back_url(self) -> str:
        return reverse("backoffice:run", args=[self.run.pk])

    @property
    def can_resume(self) -> bool:
        return self.run.date == self.today and (bool(self.run.error) or runner.is_stalled(self.run))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        opened = Clarification.objects.open().filter(opened_on=self.run.date)
        cases = [
            (
                Reason(reason).label,
                count,
                list_url(Clarification, reason__exact=reason, opened_on=self.run.date),
            )
            for reason, count in opened.values_list("reason").annotate(Count("pk")).order_by("reason")
        ]
        return super().get_context_data(
            run=self.run,
            steps=list(self._steps()),
            counts=sorted(self.run.counts.items()),
            cases=cases,
            stalled=runner.is_stalled(self.run),
            **kwargs,
        )

    def _steps(self) -> Iterator[tuple[str, int]]:
        """Lists each step with the percentage of it that is done."""
        run = self.run
        under_way = dict(run.chunks.values_list("job").annotate(Count("pk")))
        left = dict.fromkeys(run.jobs_left, 1.0) | {
            job: n / max(n, run.chunks_planned) for job, n in under_way.items()
        }
        for step in run.steps:
            jobs = [name for name, job in JOBS.items() if job.step == step]
            yield STEPS[step], int(100 - 100 * sum(left.get(name, 0) for name in jobs) / len(jobs))

    def process(self, form: forms.Form) -> str:
        if not self.can_resume:
            raise Refusal(
                "Fortsetzen lässt sich nur ein heutiger Lauf, der steht. Ein neuer holt alles nach."
            )
        runner.reopen(self.run.pk)
        queue.start(runner.resume, self.run.pk)
        return "Der Lauf geht weiter."
