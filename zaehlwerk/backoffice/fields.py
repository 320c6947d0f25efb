"""Form fields that name something stored."""

from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.form_fields import IdentifierField
from zaehlwerk.core.validators import validate_single_line
from zaehlwerk.customers.models import Customer
from zaehlwerk.ledger.models import Entry


class AccountNumber(IdentifierField, forms.Typed[Contract]):
    default_validators = [validate_single_line]

    def __init__(self, label: str, max_length: int = 200, **options: Any) -> None:
        super().__init__(label=label, max_length=max_length, **options)

    def clean(self, value: Any) -> Contract | None:
        number = super().clean(value)
        if number and (contract := Contract.objects.filter(number=number).first()):
            return contract
        if number:
            raise ValidationError(f"Das Vertragskonto {number} gibt es nicht.")
        return None


class CustomerNumber(IdentifierField, forms.Typed[Customer]):
    default_validators = [validate_single_line]

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, max_length=30, **options)

    def clean(self, value: Any) -> Customer | None:
        number = super().clean(value)
        customer = Customer.objects.current().with_number(number, number.upper()).first()
        if number and customer is None:
            raise ValidationError(f"Die Kundennummer {number} gibt es nicht.")
        return customer


class EntryChoice(forms.Row[Entry]):
    def __init__(self, label: str) -> None:
        super().__init__(label, Entry.objects.none())

    def label_from_instance(self, obj: Entry) -> str:
        rest = f", offen {german.euro(obj.open)}" if obj.open else ""
        return f"{german.day(obj.due_date)} {obj}{rest}"
