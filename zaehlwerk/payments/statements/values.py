"""Amounts, dates and identifiers as banks write them."""

import calendar
import re
import unicodedata
from datetime import date
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements.contents import ZERO
from zaehlwerk.payments.statements.refusals import quoted

MAX_AMOUNT = Decimal("9999999999.99")
YEARS = range(1980, 2080)

_FLOAT_NOISE = Decimal("0.000001")
_AMOUNT = re.compile(r"\+?(?:[0-9]{1,20}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})")
_IBAN = re.compile(r"[A-Z]{2}[0-9]{2}[A-Z0-9]{8,30}")
_PLACEHOLDERS = {"NOTPROVIDED", "NOT PROVIDED", "NONREF", "NICHT ANGEGEBEN", "KREF+", "EREF+", "MREF+"}


def cents(number: Decimal) -> Decimal:
    if abs(number) > MAX_AMOUNT:
        raise Refusal(f"Der Betrag {quoted(str(number))} ist zu groß, um zu stimmen.")
    rounded = number.quantize(ZERO)
    # Some banks compute in binary and write 100.0000000000005.
    if abs(number - rounded) > _FLOAT_NOISE:
        raise Refusal(f"Der Betrag {quoted(str(number))} hat mehr als zwei Nachkommastellen.")
    return rounded or ZERO


def unsigned_amount(text: str) -> Decimal:
    """Parses an amount with a decimal comma or point, and no grouping."""
    if not _AMOUNT.fullmatch(text):
        raise Refusal(f"{quoted(text)} ist kein Betrag." if text else "Der Betrag fehlt.")
    return cents(Decimal(text.replace(",", ".")))


def calendar_day(year: int, month: int, day: int) -> date:
    if year < 100:
        year = YEARS.start + (year - YEARS.start) % 100
    if year in YEARS and 1 <= month <= 12:
        last = calendar.monthrange(year, month)[1]
        # Interest is reckoned in months of 30 days, so banks do write the 30th of February.
        if 1 <= day <= max(last, 30):
            return date(year, month, min(day, last))
    raise Refusal(f"Das Datum {day:02}.{month:02}.{year} kann nicht stimmen.")


def day_near(anchor: date, month: int, day: int) -> date:
    """Completes a date without a year, which may lie across New Year from the anchor."""
    return calendar_day(anchor.year + round((anchor.month - month) / 12), month, day)


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def reference(text: str) -> str:
    """Returns a reference, or an empty text where the bank only says that there is none."""
    text = text.strip()
    return "" if text.upper() in _PLACEHOLDERS else text


def iban(text: str) -> str:
    """Returns an IBAN, or an empty text for anything else. The check digits are not tested."""
    compact = "".join(text.split()).upper()
    return compact if _IBAN.fullmatch(compact) else ""
