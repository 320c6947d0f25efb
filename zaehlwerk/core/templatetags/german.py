"""Filters for live values and for the text form that a frozen letter stores them in."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from django import template
from djmoney.money import Money
from stdnum import iban as ibans

from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import PriceUnit

register = template.Library()

Figure = Money | Decimal | int | str


def _decimal(value: Figure) -> Decimal:
    return value.amount if isinstance(value, Money) else Decimal(value)


def _date(value: date | str) -> date:
    return date.fromisoformat(value) if isinstance(value, str) else value


def _typeset(text: str) -> str:
    return text.replace("-", "\N{MINUS SIGN}")


@register.filter
def euro(value: Figure) -> str:
    return _typeset(german.euro(_decimal(value)))


@register.filter
def number(value: Figure, min_places: int = 0) -> str:
    return _typeset(german.number(_decimal(value), min_places))


@register.filter
def sign(value: Figure) -> int:
    return int(_decimal(value).compare(0))


@register.filter
def unsigned(value: Figure) -> Decimal:
    return abs(_decimal(value))


@register.filter
def negated(value: Figure) -> Decimal:
    return -_decimal(value)


@register.filter
def plus(value: Figure, other: Figure) -> Decimal:
    return _decimal(value) + _decimal(other)


@register.filter
def total(rows: Iterable[Mapping[str, Figure]], key: str) -> Decimal:
    return sum((_decimal(row[key]) for row in rows), Decimal(0))


@register.filter
def day(value: date | str) -> str:
    return german.day(_date(value))


@register.filter
def span(period: Mapping[str, date | str], joint: str = " – ") -> str:
    return f"{day(period['start'])}{joint}{day(period['end'])}"


@register.filter
def unit(code: str) -> str:
    return PriceUnit(code).label


@register.filter
def iban(value: str) -> str:
    return str(ibans.format(value, separator="\N{NO-BREAK SPACE}"))
