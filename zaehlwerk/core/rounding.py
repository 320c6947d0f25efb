from decimal import Decimal
from fractions import Fraction

ZERO = Decimal("0.00")

Exact = Decimal | Fraction | int


def rounded(value: Exact, places: int = 2) -> Decimal:
    """Rounds half away from zero, without loss. It is the product's only rounding."""
    numerator, denominator = value.as_integer_ratio()
    return Decimal(_nearest(numerator * 10**places, denominator)).scaleb(-places)


def _nearest(numerator: int, denominator: int) -> int:
    units = (2 * abs(numerator) + abs(denominator)) // (2 * abs(denominator))
    return units if (numerator < 0) == (denominator < 0) else -units


def whole(value: Exact) -> int:
    return _nearest(*value.as_integer_ratio())


def vat_on(net: Decimal, percent: Decimal) -> Decimal:
    return rounded(net * percent / 100)


def vat_within(gross: Decimal, percent: Decimal) -> Decimal:
    return rounded(Fraction(gross * percent) / Fraction(100 + percent))


def split(total: int, weights: list[int]) -> list[int]:
    """Splits a total into whole parts in proportion to the weights."""
    parts, given, running, all_weights = [], 0, 0, sum(weights)
    for weight in weights:
        running += weight
        parts.append(_nearest(total * running, all_weights) - given)
        given += parts[-1]
    return parts
