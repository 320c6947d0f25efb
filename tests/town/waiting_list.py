"""The bank lines that wait for a clerk, each with the true bookings that it may be."""

import unicodedata
from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tests.town import german
from tests.town.days import DAY, between

# A statement may give the value date for the booking date.
LONG_WEEKEND = 4 * DAY


@dataclass
class WaitingLine:
    url: str
    day: date
    amount: Decimal
    text: str
    bookings: list
    is_sum_of_a_file: bool


def waiting_lines(clerk, bookings_by_day):
    lines = []
    for row in clerk.rows("payments/bankline", "state__exact=open"):
        day, amount = german.find("{day}", row["date"]), german.find("{euro}", row["total"])
        near = [each for on in between(day, day + LONG_WEEKEND) for each in bookings_by_day[on]]
        bookings = [
            each
            for each in near
            if each.is_loaded
            and each.amount == amount
            and day in (each.day, each.value_day)
            and _is_same_purpose(each.purpose, row["purpose"])
            and ("?" in row["name"] or _letters(each.name)[:12] in _letters(row["name"]))
        ]
        text = f"{amount} of {day}, {row['name']}: '{row['purpose']}' ({row['remark']})"
        sums = Counter()
        for each in near:
            sums[each.batch] += each.amount
        is_sum = any(batch and total == amount for batch, total in sums.items())
        lines.append(WaitingLine(row["url"], day, amount, text, bookings, is_sum))
    return lines[::-1]


def _letters(text):
    """What is left of a text in every format: its consonants and digits."""
    plain = unicodedata.normalize("NFKD", text).upper()
    return "".join(each for each in plain if each.isascii() and each.isalnum() and each not in "AEIOU")


def _is_same_purpose(true, shown):
    if "?" in shown:
        true = "".join(each for each in true if ord(each) < 256)
    return _letters(true)[:20] in _letters(shown)
