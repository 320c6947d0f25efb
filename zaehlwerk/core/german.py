"""Numbers, dates and umlauts as German readers expect them."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from zaehlwerk.core.money import Amount, as_decimal
from zaehlwerk.core.vocabulary import Term

MONTHS = (
    "Januar", "Februar", "März", "April", "Mai", "Juni",
    "Juli", "August", "September", "Oktober", "November", "Dezember",
)  # fmt: skip

_SWAP_MARKS = str.maketrans(",.", ".,")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})


def number(value: Decimal | int, min_places: int = 0) -> str:
    """Formats a number with every significant decimal, and at least `min_places`. It never rounds."""
    exact = Decimal(value)
    places = max(min_places, -int(exact.normalize().as_tuple().exponent))
    return f"{exact:,.{places}f}".translate(_SWAP_MARKS)


def euro(value: Amount) -> str:
    return f"{number(as_decimal(value), 2)}\N{NO-BREAK SPACE}€"


def day(value: date) -> str:
    return f"{value.day:02}.{value.month:02}.{value.year}"


def month(value: date) -> str:
    return f"{MONTHS[value.month - 1]} {value.year}"


def count(n: int, singular: str, plural: str) -> str:
    return f"{number(n)} {singular if n == 1 else plural}"


def spelled_out(text: str) -> str:
    return text.translate(_UMLAUTS)


def shown(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "ja" if value else "nein"
        case Term():
            return value.label
        case date():
            return day(value)
        case Decimal():
            return number(value, 2 if value.as_tuple().exponent == -2 else 0)
        case tuple():
            return "+".join(value)
    return str(value)


def listed(words: Sequence[str]) -> str:
    """Joins words as „A, B und C“."""
    return " und ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
