"""The revenue and VAT that an entry carries, as JSON holds them: [[rate, net, vat], …]."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from zaehlwerk.core.rounding import rounded, split, vat_within

Stored = list[list[str]]
Part = tuple[Decimal, Decimal, Decimal]


def stored(parts: Iterable[Part]) -> Stored:
    return [[f"{rate.normalize():f}", str(net), str(vat)] for rate, net, vat in parts]


def parts(taxes: Stored) -> Iterator[Part]:
    return ((Decimal(rate), Decimal(net), Decimal(vat)) for rate, net, vat in taxes)


def negated(taxes: Stored) -> Stored:
    return stored((rate, -net, -vat) for rate, net, vat in parts(taxes))


def within(gross: Decimal, rate: Decimal) -> Part:
    vat = vat_within(gross, rate)
    return rate, gross - vat, vat


def share_of(taxes: Stored, gross: Decimal) -> Stored:
    """Spreads a part of the gross amount over the VAT rates as the whole is spread (§ 17 UStG)."""
    whole = [(rate, net + vat, vat) for rate, net, vat in parts(taxes) if net + vat > 0]
    cents = split(int(gross * 100), [int(total * 100) for _, total, _ in whole])
    shares = []
    for (rate, total, vat), part in zip(whole, cents, strict=True):
        tax = rounded(Fraction(part, 100) * Fraction(vat) / Fraction(total))
        shares.append((rate, Decimal(part).scaleb(-2) - tax, tax))
    return stored(shares)
