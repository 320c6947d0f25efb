"""Asking back when a typed rate is far from the one before. Every form that stores a rate does so."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.tariffs.yearly_rates import question_about


def ask_about_jumps(form: forms.BaseForm, typed: Iterable[tuple[RateCode, date, Decimal]]) -> None:
    rates = load_rates()
    questions = filter(None, (question_about(rates, *each) for each in typed))
    ask_back(form, questions, "Bitte Komma und Einheit prüfen, oder den Sprung bestätigen.")


def ask_about_one_rate(form: forms.BaseForm) -> None:
    """Asks back in a form with the fields `code`, `valid_from` and `value`, once all are filled in."""
    code, valid_from, value = (form.cleaned_data.get(name) for name in ("code", "valid_from", "value"))
    if code and valid_from and value is not None:
        ask_about_jumps(form, [(RateCode(code), valid_from, value)])


class StatutoryRateForm(forms.ModelForm[StatutoryRate]):
    confirmed = Confirmation()

    def clean(self) -> dict[str, Any] | None:
        if {"code", "valid_from", "value"} & set(self.changed_data):
            ask_about_one_rate(self)
            self.instance.is_stand_in = False
        return super().clean()
