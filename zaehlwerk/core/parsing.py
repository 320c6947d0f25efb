"""Reads numbers, dates and IDs as people type them. Each function raises ValueError with the remedy."""

import re
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from zaehlwerk.core.tables.numbers import Style

LONGEST_NUMBER = 60
CENTURY_PIVOT = 70

_UNIT_BY_SPELLING = {
    "€": "€", "eur": "€", "euro": "€", "ct": "ct", "cent": "ct", "kwh": "kWh", "kw": "kW",
    "m³": "m³", "m3": "m³", "cbm": "m³", "%": "%", "prozent": "%", "g": "g",
    "tag": "Tage", "tage": "Tage", "tagen": "Tage", "werktage": "Werktage", "werktagen": "Werktage",
    "woche": "Wochen", "wochen": "Wochen", "monat": "Monate", "monate": "Monate", "monaten": "Monate",
    "a": "Jahre", "jahr": "Jahre", "jahre": "Jahre", "jahren": "Jahre", "stunden": "Stunden",
}  # fmt: skip
_NUMBER_AND_UNIT = re.compile(r"([-+0-9., '’]+)(.*)")
_ONE_POINT_AND_THREE_DIGITS = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")
_NO_NUMBER = "Bitte eine Zahl eingeben, etwa 2500 oder 12,50."


class AmbiguousNumber(ValueError):  # noqa: N818
    """In "5.936" the point may group thousands or stand for the comma."""

    def __init__(self, text: str) -> None:
        self.as_thousands = Decimal(text.replace(".", ""))
        self.as_decimals = Decimal(text)
        super().__init__(
            f"Das ist mehrdeutig. Bitte {self.as_thousands} oder {text.replace('.', ',')} schreiben."
        )


def units_in(label: str) -> set[str]:
    """Returns the units that a text such as "Brennwert (kWh/m³)" names."""
    words = re.findall(r"[€%]|\w+", label.casefold())
    return {_UNIT_BY_SPELLING[word] for word in words if word in _UNIT_BY_SPELLING}


def parse_number(text: str, units: Collection[str] = ()) -> Decimal:
    """Reads "1.234,56", "1234.56", "26 830" and "140,-", with one of `units` or none after it."""
    if len(text) > LONGEST_NUMBER:
        raise ValueError("Diese Zahl ist zu lang.")
    text = " ".join(text.split()).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    text = re.sub(r"^(€|EUR) ?(.+)", r"\2 €", text, flags=re.IGNORECASE)
    if not (found := _NUMBER_AND_UNIT.fullmatch(text)):
        raise ValueError(_NO_NUMBER)
    digits, unit = found[1].strip(), found[2]
    if unit:
        _check_unit(unit, units)
    if _ONE_POINT_AND_THREE_DIGITS.fullmatch(digits):
        raise AmbiguousNumber(digits)
    digits = re.sub(r"[,.]--?$", ",0", digits)
    digits = re.sub(r"^([+-]?)(?=[,.][0-9])", r"\g<1>0", digits)
    for style in (Style.COMMA, Style.POINT):
        if (number := style.parse(digits)) is not None:
            return number
    raise ValueError(_NO_NUMBER)


def _check_unit(typed: str, allowed: Collection[str]) -> None:
    """Refuses a unit that the field does not have. Nothing is converted, so "30 ct" is no 30 €."""
    parts = [_UNIT_BY_SPELLING.get(part.strip().casefold()) for part in typed.split("/")]
    if None in parts:
        raise ValueError(_NO_NUMBER)
    if any(part not in allowed for part in parts):
        raise ValueError(f"Die Einheit „{typed}“ passt nicht zu diesem Feld.")


def parse_day(text: str) -> date:
    """Reads "1.1.27", "1. 1. 2027" and "2027-01-01"."""
    text = without_spaces(text)
    if found := re.fullmatch(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4}|[0-9]{2})", text):
        day, month, year = map(int, found.groups())
    elif found := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})", text):
        year, month, day = map(int, found.groups())
    else:
        raise ValueError("Bitte ein Datum eingeben, etwa 31.12.2026.")
    # A browser's date picker sends the year 0027 when someone types 27.
    if year < 100:
        year += 2000 if year < CENTURY_PIVOT else 1900
    try:
        return date(year, month, day)
    except ValueError:
        raise ValueError("Dieses Datum gibt es nicht. Bitte prüfen.") from None


def without_spaces(text: str) -> str:
    return "".join(text.split())
