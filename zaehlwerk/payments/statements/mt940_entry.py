"""One MT940 booking: its line (:61:) and its details (:86:), structured as German banks do or not at all."""

import re
from dataclasses import replace
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.booking import Booking, interpret
from zaehlwerk.payments.statements.contents import ZERO, Transaction
from zaehlwerk.payments.statements.refusals import quoted
from zaehlwerk.payments.statements.remittance import LINE_WIDTH, figure, read_remittance

_LINE = re.compile(
    r"""\s*(?P<year>[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})
    (?:(?P<booking_month>[0-9]{2})(?P<booking_day>[0-9]{2})|[ ]{4})?
    (?P<mark>R?[CD])[A-Z]?\s?
    (?P<amount>[0-9][0-9,.]*)\s{0,15}
    (?:(?P<type>[A-Z][A-Z0-9 ]{3})|$)
    (?P<customer_reference>[^\n]*?)(?://(?P<bank_reference>[^\n]*))?(?:\n|$)""",
    re.VERBOSE,
)
# The GVC, then the character that begins each subfield: a question mark at nearly every bank.
_STRUCTURED = re.compile(r"\s*([0-9]{3})?([?>~<^])(?=[0-9]{2})")
_PURPOSE_KEYS = [str(key) for key in (*range(20, 30), *range(60, 66))]
_UNSTRUCTURED = "999"
_SWIFT_WIDTH = 65


def read_entry(line: str, details: str, currency: str) -> Transaction:
    if not (found := _LINE.match(line)):
        raise Refusal(f"Die Umsatzzeile {quoted(line)} ist unvollständig oder beschädigt.")
    value_date = booked = values.calendar_day(int(found["year"]), int(found["month"]), int(found["day"]))
    has_booking_date = bool(found["booking_month"] and int(found["booking_month"]))
    if has_booking_date:
        booked = values.day_near(value_date, int(found["booking_month"]), int(found["booking_day"]))
    amount = values.unsigned_amount(found["amount"])
    is_reversal = found["mark"].startswith("R")
    lines = _unpadded(details.split("\n"))
    unbroken = "".join(lines)
    gvc, subfields = _subfields(unbroken)
    if subfields:
        remittance = read_remittance(
            (subfields[key] for key in _PURPOSE_KEYS if key in subfields), LINE_WIDTH
        )
    else:
        remittance = read_remittance([lines[0].removeprefix(_UNSTRUCTURED), *lines[1:]], _SWIFT_WIDTH)
    transaction = interpret(
        Booking(
            date=booked,
            value_date=value_date,
            # RC takes back a credit, so the money goes out.
            amount=ZERO - amount if found["mark"] in {"D", "RC"} else amount,
            remittance=remittance,
            text=subfields.get("00", ""),
            name=_name(subfields.get("32", ""), subfields.get("33", "")),
            iban=values.iban(subfields.get("31", "")) or values.iban(subfields.get("38", "")),
            bank_reference=found["bank_reference"] or "",
            gvc=gvc,
            text_key=subfields.get("34", "").strip(),
            # Some banks put the ISO code in place of the key, or on the second row of the booking's line.
            reason_text=f"{subfields.get('34', '')} {line[found.end() :]}",
            lacks_booking_date=not has_booking_date,
            marked_return=found["type"] == "NRTI" and not is_reversal,
            marked_reversal=is_reversal,
            original_amount=_swift_amount(f"/OCMT/{currency}", line + unbroken),
            charges=_swift_amount(f"/CHGS/{currency}", line + unbroken),
        )
    )
    # The line has room for 16 characters only, so KREF+ in the details comes first.
    return replace(
        transaction, batch_id=transaction.batch_id or values.reference(found["customer_reference"])
    )


def _unpadded(lines: list[str]) -> list[str]:
    """Strips trailing blanks if every line has one. Otherwise they are part of the text."""
    return [line.rstrip() for line in lines] if all(line.endswith(" ") for line in lines) else lines


def _subfields(details: str) -> tuple[str, dict[str, str]]:
    if not (found := _STRUCTURED.match(details)):
        return "", {}
    _, *parts = re.split(rf"{re.escape(found[2])}([0-9]{{2}})", details)
    subfields: dict[str, str] = {}
    for key, text in zip(parts[::2], parts[1::2], strict=True):
        subfields[key] = subfields.get(key, "") + text
    return found[1] or "", subfields


def _name(first: str, second: str) -> str:
    # One character short of a full line, the bank has trimmed the blank that ended it.
    return f"{first} {second}" if len(first) == LINE_WIDTH - 1 else first + second


def _swift_amount(label: str, text: str) -> Decimal | None:
    return figure(text.partition(label)[2])
