"""Helpers for code that takes either `Money`, which models hold, or `Decimal`, which calculations use."""

from collections.abc import Iterable
from decimal import Decimal

from moneyed import Money

from zaehlwerk.core.rounding import ZERO

Amount = Decimal | Money


def as_decimal(value: Amount) -> Decimal:
    return value.amount if isinstance(value, Money) else value


def sum_of(values: Iterable[Amount]) -> Decimal:
    return sum(map(as_decimal, values), ZERO)


def encode_money(value: object) -> Decimal:
    """Lets msgspec write `Money` as the bare amount. Pass it as `enc_hook`."""
    if isinstance(value, Money):
        return value.amount
    raise NotImplementedError(f"{type(value).__name__} cannot be written as JSON")
