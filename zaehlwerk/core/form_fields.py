"""The form fields that read typed numbers, dates and IDs, for the admin, the clerks' pages and the portal."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from djmoney.money import Money

from zaehlwerk.core import german, parsing
from zaehlwerk.core.period import LATEST
from zaehlwerk.core.validators import TOO_LARGE, TOO_SMALL

_USUAL_UNITS = ("€", "kWh", "kW", "m³", "%")
# From here on, a thousand times the last state is more than any meter that is read by hand can have run.
_WELL_USED_METER = 100


class _NumberField(forms.IntegerField):
    """A number may carry a unit that the label names, or one of `units` where those are given."""

    # A browser's number input would read "3.000" as 3 before the server sees it.
    widget = forms.TextInput

    def __init__(self, *, units: Collection[str] = (), **kwargs: Any) -> None:
        super().__init__(**{**kwargs, "localize": False})
        self.units = units
        limits = ("min_value", self.min_value, TOO_SMALL), ("max_value", self.max_value, TOO_LARGE)
        for code, limit, message in limits:
            if isinstance(limit, int | Decimal) and code not in (kwargs.get("error_messages") or {}):
                # A year has no thousands separator.
                shown = german.number(limit) if limit > LATEST.year or limit % 1 else limit
                self.error_messages[code] = message.format(limit=shown)

    def parse(self, text: str) -> Decimal:
        units = self.units or parsing.units_in(str(self.label or "")) or _USUAL_UNITS
        try:
            return parsing.parse_number(text, units)
        except parsing.AmbiguousNumber as ambiguous:
            if (number := self.settle(ambiguous)) is None:
                raise ValidationError(str(ambiguous), code="invalid") from None
            return number
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None

    def settle(self, ambiguous: parsing.AmbiguousNumber) -> Decimal | None:
        """Says what "3.000" means in this field, or None if the user has to be asked."""
        return ambiguous.as_thousands


class GermanIntegerField(_NumberField):
    def to_python(self, value: Any) -> int | None:
        if value is None or not (text := str(value).strip()):
            return None
        number = self.parse(text)
        # "3,000" is three in German, but whoever types it means three thousand.
        if number != int(number) or int(number.as_tuple().exponent) <= -3:
            raise ValidationError("Bitte eine ganze Zahl ohne Komma eingeben.", code="invalid")
        return int(number)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"inputmode": "numeric"}


class GermanDecimalField(_NumberField, forms.DecimalField):
    """Takes "3.000" for three thousand, and asks instead where the field has room for three decimals."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Money):
            return german.number(value.amount, 2).replace(".", "")
        return german.number(value).replace(".", "") if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = self.parse(value) if value.strip() else None
        return super().to_python(value)

    def settle(self, ambiguous: parsing.AmbiguousNumber) -> Decimal | None:
        if self.decimal_places is not None and self.decimal_places < 3:
            return ambiguous.as_thousands
        return None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(initial.amount if isinstance(initial, Money) else initial, data)


class MeterStateField(GermanDecimalField):
    """Settles "5.936" by `last`, the register's last known state, and asks where that does not tell."""

    def __init__(self, *, last: Decimal | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.last = last

    def settle(self, ambiguous: parsing.AmbiguousNumber) -> Decimal | None:
        if self.last is None:
            return None
        if ambiguous.as_decimals < self.last / 2:
            return ambiguous.as_thousands
        shows_decimals = self.last != int(self.last)
        if ambiguous.as_decimals <= 2 * self.last and (shows_decimals or self.last >= _WELL_USED_METER):
            return ambiguous.as_decimals
        return None


class GermanDateField(forms.DateField):
    def to_python(self, value: Any) -> date | None:
        if not isinstance(value, str):
            return super().to_python(value)
        try:
            return parsing.parse_day(value) if value.strip() else None
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None


class IdentifierField(forms.CharField):
    """An ID that people write in groups. It comes back without the spaces."""

    def to_python(self, value: Any) -> str | None:
        return super().to_python(parsing.without_spaces(value) if isinstance(value, str) else value)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # The browser would cut off what is pasted with spaces.
        room = {"maxlength": str(2 * self.max_length)} if self.max_length else {}
        return super().widget_attrs(widget) | room
