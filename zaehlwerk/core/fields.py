"""Model fields that carry the product's limits wherever they are used."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.db import models
from django.db.models.functions import Coalesce, Round
from djmoney.models.fields import MoneyField

from zaehlwerk.core.form_fields import GermanDecimalField, IdentifierField
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.parsing import without_spaces
from zaehlwerk.core.validators import IDENTIFIER_VALIDATORS, validate_day, validate_single_line

if TYPE_CHECKING:
    _Text = models.CharField[str, str]
    _Euros = models.DecimalField[Any, Any]
else:
    _Text, _Euros = models.CharField, MoneyField


class LineField(_Text):
    """One line of text."""

    default_validators = [validate_single_line]

    def formfield(self, **kwargs: Any) -> Any:
        if any(validator in IDENTIFIER_VALIDATORS for validator in self.validators):
            kwargs["form_class"] = IdentifierField
        return super().formfield(**kwargs)


class CompactField(_Text):
    """A code that people write in groups and in either case, stored without spaces."""

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        return without_spaces(text).upper() if text else text

    def formfield(self, **kwargs: Any) -> Any:
        return super().formfield(**{**kwargs, "form_class": IdentifierField})


class IbanField(CompactField):
    default_validators = [validate_sepa_iban]


class EuroField(_Euros):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_digits": 12, "decimal_places": 2, **kwargs})

    def formfield(self, **kwargs: Any) -> Any:
        # One currency needs no currency menu.
        return models.DecimalField.formfield(
            self, **{**kwargs, "form_class": GermanDecimalField, "units": ("€",)}
        )


def euro_sum(expression: Any, **options: Any) -> Coalesce:
    """Returns a sum in SQL, rounded because SQLite adds in binary."""
    cents = models.DecimalField(max_digits=15, decimal_places=2)
    total = Round(models.Sum(expression, **options), 2, output_field=cents)
    return Coalesce(total, Decimal(0), output_field=cents)


def day_field(label: str, **options: Any) -> Any:
    return models.DateField(label, validators=[validate_day], **options)
