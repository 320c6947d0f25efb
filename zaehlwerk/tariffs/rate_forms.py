"""Asking back when a typed rate is far from the one before. Every form that stores a rate does so."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any

from django import forms

from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.tariffs.yearly_rates import question_about


class JumpConfirmation(forms.MultipleChoiceField):
    """A tick box that stays hidden until `ask_about_jumps` has a question. Name it `confirmed`."""

    def __init__(self) -> None:
        super().__init__(label="Rückfrage", required=False, widget=forms.MultipleHiddenInput)

    def valid_value(self, value: Any) -> bool:
        return True


def ask_about_jumps(form: forms.BaseForm, typed: Iterable[tuple[RateCode, date, Decimal]]) -> None:
    """Makes the form invalid until the clerk has confirmed each jump. A tick holds for those values only."""
    rates = load_rates()
    questions = " ".join(question for each in typed if (question := question_about(rates, *each)))
    if not questions:
        return
    answer = sha256(questions.encode()).hexdigest()[:16]
    field = form.fields["confirmed"]
    field.widget = forms.CheckboxSelectMultiple(choices=[(answer, "Ja, das ist geprüft und stimmt so.")])
    if answer not in form.cleaned_data.get("confirmed", ()):
        form.add_error(
            "confirmed", f"{questions} Bitte Komma und Einheit prüfen, oder den Sprung bestätigen."
        )


def ask_about_one_rate(form: forms.BaseForm) -> None:
    """Asks back in a form with the fields `code`, `valid_from` and `value`, once all are filled in."""
    code, valid_from, value = (form.cleaned_data.get(name) for name in ("code", "valid_from", "value"))
    if code and valid_from and value is not None:
        ask_about_jumps(form, [(RateCode(code), valid_from, value)])


class StatutoryRateForm(forms.ModelForm[StatutoryRate]):
    confirmed = JumpConfirmation()

    def clean(self) -> dict[str, Any] | None:
        if {"code", "valid_from", "value"} & set(self.changed_data):
            ask_about_one_rate(self)
            self.instance.is_stand_in = False
        return super().clean()
