"""One row of a CSV export as a transaction, also after Excel has saved it again."""

import re
from datetime import date
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.numbers import Style, bare, readings
from zaehlwerk.core.tables.sheets import folded
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.booking import Booking, interpret
from zaehlwerk.payments.statements.contents import ZERO, Transaction
from zaehlwerk.payments.statements.csv_table import BankTable, Row
from zaehlwerk.payments.statements.refusals import quoted
from zaehlwerk.payments.statements.remittance import LINE_WIDTH, read_remittance

_TIME = r"(?:[ T][0-9]{1,2}:[0-9:.]{2,12})?"
_GERMAN_DAY = re.compile(rf"([0-9]{{1,2}})\. ?([0-9]{{1,2}})(?:\. ?([12][0-9]{{3}}|[0-9]{{2}})?)?{_TIME}")
_ISO_DAY = re.compile(rf"([12][0-9]{{3}})[-/]([0-9]{{1,2}})[-/]([0-9]{{1,2}}){_TIME}")
_ROUNDED_BY_EXCEL = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]+")


def number_style(table: BankTable) -> Style:
    """Returns the file's number style, decided by the first amount that can be read in only one way."""
    for row in table.rows:
        for name in ("amount", "balance"):
            if len(styles := readings(row[name])) == 1:
                return next(iter(styles))
    return Style.POINT if table.separator == "," else Style.COMMA


def is_pending(row: Row) -> bool:
    status = folded(row["status"])
    if "vorgemerkt" in status or folded(row["date"]) in {"offen", "vorgemerkt"}:
        return True
    if status not in {"", "gebucht", "umsatzgebucht"}:
        raise Refusal(f"Die Angabe {quoted(row['status'])} unter „Info“ ist unvollständig oder unbekannt.")
    return False


def read_entry(row: Row, style: Style) -> Transaction:
    value_date = _day(row["value_date"], None) if row["value_date"] else None
    text, lines = row["text"], row["purpose"].splitlines() or row["text_and_purpose"].splitlines()
    if "text_and_purpose" in row.columns and len(lines) > 1:
        text, *lines = lines
    original = _optional_amount(row["original_amount"], style)
    amount = signed_amount(row, style)
    return interpret(
        Booking(
            date=_day(row["date"], value_date),
            value_date=value_date,
            amount=amount,
            remittance=read_remittance(lines, LINE_WIDTH),
            text=text,
            name=row["name"],
            iban=values.iban(row["iban"]),
            end_to_end_id=identifier(row["end_to_end_id"]),
            mandate_reference=identifier(row["mandate_reference"]),
            batch_id=identifier(row["batch_id"]),
            marked_return=bool(original) and amount < 0,
            original_amount=original,
            charges=_optional_amount(row["charges"], style),
        )
    )


def identifier(text: str) -> str:
    """Returns an identifier, or an empty text where Excel has rounded it to something like 1,23457E+15."""
    return "" if _ROUNDED_BY_EXCEL.fullmatch(text) else text


def signed_amount(row: Row, style: Style) -> Decimal:
    amount = read_amount(row["amount"], style)
    if "direction" not in row.columns:
        return amount
    match row["direction"].upper():
        case "S" | "SOLL":
            return ZERO - abs(amount)
        case "H" | "HABEN" if amount >= 0:
            return amount
    raise Refusal("Die Angabe, ob der Betrag Soll (S) oder Haben (H) ist, fehlt oder passt nicht.")


def read_amount(text: str, style: Style) -> Decimal:
    if not text:
        raise Refusal("Der Betrag fehlt.")
    if (number := style.parse(bare(text.replace("\xa0", " ")))) is None:
        raise Refusal(f"{quoted(text)} ist kein Betrag wie -1234{style.decimal_mark}56.")
    return values.cents(number)


def _optional_amount(text: str, style: Style) -> Decimal | None:
    # Only returns fill these columns, so the style of the others says little about them.
    if len(styles := readings(text)) == 1:
        style = next(iter(styles))
    return abs(read_amount(text, style)) if text else None


def _day(text: str, anchor: date | None) -> date:
    if found := _ISO_DAY.fullmatch(text):
        return values.calendar_day(*map(int, found.groups()))
    if found := _GERMAN_DAY.fullmatch(text):
        if found[3]:
            return values.calendar_day(int(found[3]), int(found[2]), int(found[1]))
        # Older Sparkasse exports give the year in the value date only.
        if anchor:
            return values.day_near(anchor, int(found[2]), int(found[1]))
    raise Refusal(f"{quoted(text)} ist kein Datum wie 31.12.2024." if text else "Der Buchungstag fehlt.")
