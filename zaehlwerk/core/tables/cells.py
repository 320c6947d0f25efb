"""What a cell of a table holds."""

import re
from datetime import date
from decimal import Decimal

Cell = str | Decimal | date
"""Text as it was typed, or what a spreadsheet knew to be a number or a date."""
Line = tuple[int, list[Cell]]


class UncomputedFormula(str):
    """A formula whose result is not in the file, as when a script has written the workbook."""


def tidy(text: str) -> str:
    text = text.strip(" \t\r\n\xa0\u200b\u202f").replace("\xa0", " ")
    # The two ways of making Excel keep leading zeros.
    if wrapped := re.fullmatch(r'="([^"]*)"|\'(\d+)', text):
        return wrapped[1] or wrapped[2] or ""
    return text
