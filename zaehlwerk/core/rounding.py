from decimal import Decimal
from fractions import Fraction

ZERO = Decimal("0.00")

Exact = Decimal | Fraction | int


def rounded(value: Exact, places: int = 2) -> Decimal:
    """The product's one rounding: half away from zero, computed without loss."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(-units if numerator < 0 else units).scaleb(-places)


def whole(value: Exact) -> int:
    return int(rounded(value, 0))


def vat_on(net: Decimal, percent: Decimal) -> Decimal:
    return rounded(net * percent / 100)


def vat_within(gross: Decimal, percent: Decimal) -> Decimal:
    return rounded(Fraction(gross * percent) / Fraction(100 + percent))


def split(total: int, weights: list[int]) -> list[int]:
    """Whole parts in proportion to the weights, which add up to the total."""
    parts, given, running, all_weights = [], 0, 0, sum(weights)
    for weight in weights:
        running += weight
        parts.append(whole(Fraction(total * running, all_weights)) - given)
        given += parts[-1]
    return parts
