"""Form fields that name something stored."""

from typing import Any

from django import forms as django_forms
from django.core.exceptions import ValidationError

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.ledger.models import Entry


class AccountNumber(forms.Line):
    def clean(self, value: Any) -> Contract | None:
        number = super().clean(value)
        if number and (contract := Contract.objects.filter(number=number).first()):
            return contract
        if number:
            raise ValidationError(f"Das Vertragskonto {number} gibt es nicht.")
        return None


class EntryChoice(django_forms.ModelChoiceField[Entry]):
    def __init__(self, label: str) -> None:
        super().__init__(Entry.objects.none(), label=label, empty_label="Bitte wählen")

    def label_from_instance(self, obj: Entry) -> str:
        rest = f", offen {german.euro(obj.open)}" if obj.open else ""
        return f"{german.day(obj.due_date)} {obj}{rest}"
