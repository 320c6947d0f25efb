"""Amounts and days as letters and pages write them."""

import re
from datetime import date
from decimal import Decimal

_PATTERNS = {
    "{day}": r"(\d\d\.\d\d\.\d{4})",
    "{euro}": r"([-−]?[\d.]+,\d\d) €",
    "{number}": r"([\d.]+)",
}


def day(value):
    return f"{value:%d.%m.%Y}"


def amount(value):
    return f"{value:.2f}".replace(".", ",")


def parse(text):
    if re.fullmatch(_PATTERNS["{day}"], text):
        return date(*map(int, reversed(text.split("."))))
    return Decimal(text.replace(".", "").replace(",", ".").replace("−", "-").removesuffix("€"))


def find_all(pattern, text):
    """The values for {day}, {euro} and {number} in a regular expression, one or a tuple for each match."""
    for placeholder, expression in _PATTERNS.items():
        pattern = pattern.replace(placeholder, expression)
    matches = [tuple(map(parse, match.groups())) for match in re.finditer(pattern, text)]
    return [values[0] if len(values) == 1 else values for values in matches]


def find(pattern, text):
    return next(iter(find_all(pattern, text)), None)
