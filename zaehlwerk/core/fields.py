"""Model fields that carry the product's limits wherever they are used."""

import re
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Coalesce, Round
from djmoney.models.fields import MoneyField
from djmoney.money import Money

from zaehlwerk.core import german
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.validators import validate_day, validate_single_line

if TYPE_CHECKING:
    _Text = models.CharField[str, str]
    _Euros = models.DecimalField[Any, Any]
else:
    _Text, _Euros = models.CharField, MoneyField


class LineField(_Text):
    """One line of text."""

    default_validators = [validate_single_line]


class CompactField(_Text):
    """A code that people write in groups and in either case, stored without spaces."""

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return "".join(text.split()).upper() if text else text

    def formfield(self, **kwargs: Any) -> Any:
        return super().formfield(**{**kwargs, "max_length": 2 * (self.max_length or 0)})


class IbanField(CompactField):
    default_validators = [validate_sepa_iban]


class GermanDecimalField(forms.DecimalField):
    """Takes 1.234,56 and 1234.56, and asks where a lone point could mean either."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{**kwargs, "localize": False})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Money):
            return german.number(value.amount, 2).replace(".", "")
        return german.number(value).replace(".", "") if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.strip()
            if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", value):
                large, small = value.replace(".", ""), value.replace(".", ",")
                raise ValidationError(f"Das ist mehrdeutig. Bitte {large} oder {small} schreiben.")
            if re.fullmatch(r"-?(\d+|\d{1,3}(\.\d{3})+),\d+", value):
                value = value.replace(".", "").replace(",", ".")
        return super().to_python(value)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(initial.amount if isinstance(initial, Money) else initial, data)


class EuroField(_Euros):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_digits": 12, "decimal_places": 2, **kwargs})

    def formfield(self, **kwargs: Any) -> Any:
        # One currency needs no currency menu.
        return models.DecimalField.formfield(self, **{**kwargs, "form_class": GermanDecimalField})


def euro_sum(expression: Any, **options: Any) -> Coalesce:
    """A sum in SQL, rounded because SQLite adds in binary."""
    cents = models.DecimalField(max_digits=15, decimal_places=2)
    total = Round(models.Sum(expression, **options), 2, output_field=cents)
    return Coalesce(total, Decimal(0), output_field=cents)


def day_field(label: str, **options: Any) -> Any:
    return models.DateField(label, validators=[validate_day], **options)
