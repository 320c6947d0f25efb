"""Asks a clerk about odd values before a form is accepted."""

from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from django import forms


class Confirmation(forms.MultipleChoiceField):
    """A tick box that stays hidden until `ask_back` has a question. Name it `confirmed`."""

    def __init__(self) -> None:
        super().__init__(label="Rückfrage", required=False, widget=forms.MultipleHiddenInput)

    def valid_value(self, value: Any) -> bool:
        return True


def ask_back(form: forms.BaseForm, questions: Iterable[object], advice: str) -> None:
    """Makes the form invalid until the clerk has confirmed. A tick holds for these questions only."""
    text = " ".join(map(str, questions))
    if not text:
        return
    answer = sha256(text.encode()).hexdigest()[:16]
    field = form.fields["confirmed"]
    field.widget = forms.CheckboxSelectMultiple(choices=[(answer, "Ja, das ist geprüft und stimmt so.")])
    if answer not in form.cleaned_data.get("confirmed", ()):
        form.add_error("confirmed", f"{text} {advice}")
