from typing import Any

from django import forms as django_forms
from django.urls import reverse

from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.models import Supplier
from zaehlwerk.workflows import background
from zaehlwerk.workflows.nightly import runner
from zaehlwerk.workflows.nightly.jobs import STEPS


class RunForm(forms.Form):
    steps = django_forms.MultipleChoiceField(
        label="Schritte",
        choices=STEPS.items(),
        initial=list(STEPS),
        widget=django_forms.CheckboxSelectMultiple,
    )


class StartRun(FormPage):
    title = submit = "Lauf starten"
    intro = (
        "Erledigt jetzt, was sonst die Nacht erledigt. Was schon geschehen ist, geschieht nicht noch einmal."
    )
    permission_required = "workflows.add_run"
    form_class = RunForm

    def back_url(self) -> str:
        return reverse("admin:workflows_run_changelist")

    def perform(self, **values: Any) -> str:
        Supplier.current()
        background.start(runner.advance, runner.create_run(self.today, values["steps"], self.request.user).pk)
        return "Der Lauf hat begonnen."
