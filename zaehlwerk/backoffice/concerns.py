from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from zaehlwerk.contracts.models import Concern, ConcernKind
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.workflows.lifecycle import concerns


class AnswerForm(forms.Form):
    text = forms.Paragraphs(
        "Antwort", help_text="Anrede, Gruß und der Hinweis auf die Schlichtungsstelle werden angefügt."
    )
    remedied = forms.Tick("Wir helfen der Beschwerde ab")


class TestResultForm(forms.Form):
    result = forms.YesNo("Hält der Zähler die Verkehrsfehlergrenzen ein?")
    cost = forms.optional(
        forms.Euros(
            "Kosten netto",
            help_text="Zahlt der Kunde nur bei „Ja“. Leer: die Pauschale, falls es eine gibt.",
        )
    )


class ConcernPage(FormPage):
    permission_required = "contracts.change_concern"
    submit = "Erledigen"

    @cached_property
    def concern(self) -> Concern:
        return get_object_or_404(Concern, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.concern)

    def back_url(self) -> str:
        return reverse("backoffice:account", args=[self.concern.contract_id])

    def get_form_class(self) -> Any:
        by_kind: dict[str, Any] = {ConcernKind.COMPLAINT: AnswerForm, ConcernKind.METER_TEST: TestResultForm}
        return by_kind.get(self.concern.kind, forms.Form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = self.concern.text
        return super().get_context_data(contract=self.concern.contract, **kwargs)

    def process(self, form: forms.Form) -> str:
        if isinstance(form, AnswerForm):
            concerns.answer_complaint(self.concern, today=self.today, text=form.text, remedied=form.remedied)
        elif isinstance(form, TestResultForm):
            concerns.conclude_meter_test(self.concern, form.cost, self.today, within_limits=form.result)
            if not form.result:
                return (
                    "Erledigt. Bitte die Zählerstände berichtigen; "
                    "der nächste Lauf schlägt dann die Korrektur vor."
                )
        else:
            concerns.close(self.concern.pk, "erledigt.", self.today)
        return "Das Anliegen ist erledigt."
