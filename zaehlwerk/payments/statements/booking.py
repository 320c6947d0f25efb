"""What a booking means: a payment, a return, a reversal or the total of a batch."""

import datetime
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from zaehlwerk.core.tables.sheets import folded
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.contents import ZERO, Transaction
from zaehlwerk.payments.statements.reasons import labelled_reason, return_reason
from zaehlwerk.payments.statements.remittance import Remittance

# Geschäftsvorfallcodes (GVC) of the DFÜ-Abkommen, Anlage 3.
_RETURN_DEBITS = {"009", "108", "109"}
_RETURN_CREDITS = {"059", "159", "160", "181", "184"}
_BATCHES = {"071", "079", "188", "189", "191", "192", "194", "195", "196", "197"}
_FEES = {"806", "807", "808", "809"}
_INCOMING_TRANSFERS = {"152", "153", "154", "155", "156", "166", "167", "168", "169"}

_RETURN_WORDS = re.compile(
    "ruecklastschr|retoure|rueckbelast|rueckueberw|wiedergutschr|(?:lastschrift|ls)rueckg|rueckgabelastschr"
)
_FEE_WORDS = re.compile("entgelt|gebuehr|preis")
_BATCH_WORDS = re.compile("sammel|sammler")
_BATCH_COUNT = re.compile(
    r"(?i)\b(?:anz(?:ahl)?\b\.?(?: posten)?:? ?([0-9]{1,7})\b|([0-9]{1,7}) (?:zahlungen|posten)\b)"
)

# A statement has few different Buchungstexte.
_folded = lru_cache(maxsize=256)(folded)


@dataclass(frozen=True, slots=True)
class Booking:
    """What a file says about one transaction. A field of its own wins over a tag in the remittance."""

    date: datetime.date
    value_date: datetime.date | None
    amount: Decimal
    remittance: Remittance
    text: str
    name: str = ""
    iban: str = ""
    end_to_end_id: str = ""
    mandate_reference: str = ""
    batch_id: str = ""
    bank_reference: str = ""
    gvc: str = ""
    text_key: str = ""
    marked_return: bool = False
    marked_reversal: bool = False
    reason_code: str = ""
    reason_text: str = ""
    original_amount: Decimal | None = None
    charges: Decimal | None = None
    lacks_booking_date: bool = False


def interpret(booking: Booking) -> Transaction:
    remittance = booking.remittance
    is_return = _is_return(booking)
    return Transaction(
        date=booking.date,
        amount=booking.amount,
        value_date=booking.value_date,
        name=values.tidy(booking.name),
        iban=booking.iban or remittance.iban,
        purpose=remittance.purpose,
        end_to_end_id=values.reference(booking.end_to_end_id) or remittance.end_to_end_id,
        mandate_reference=values.reference(booking.mandate_reference) or remittance.mandate_reference,
        batch_id=values.reference(booking.batch_id) or remittance.batch_id,
        bank_reference=values.reference(booking.bank_reference),
        text=values.tidy(booking.text),
        is_return=is_return,
        return_reason=_reason(booking) if is_return else "",
        is_reversal=not is_return and (booking.marked_reversal or "storno" in _folded(booking.text)),
        charges=_contained_charges(booking, is_return),
        batch_size=_batch_size(booking),
        lacks_booking_date=booking.lacks_booking_date,
    )


def is_batch(booking: Booking) -> bool:
    return booking.gvc in _BATCHES or bool(_BATCH_WORDS.search(_folded(booking.text)))


def _is_return(booking: Booking) -> bool:
    words = _folded(booking.text)
    if booking.gvc in _RETURN_DEBITS or booking.gvc in _RETURN_CREDITS:
        # Against its usual direction, a reversal takes back a return.
        is_usual = (booking.gvc in _RETURN_DEBITS) == (booking.amount < 0)
        return is_usual or not (booking.marked_reversal or "storno" in words)
    if booking.gvc in _FEES or ("storno" in words and not booking.reason_code):
        return False
    if booking.marked_return:
        return True
    if booking.gvc in _INCOMING_TRANSFERS or _FEE_WORDS.search(words):
        return False
    # The purpose of a credit is the payer's, who may well quote the return that they are making good.
    return bool(
        _RETURN_WORDS.search(words) or (booking.amount < 0 and labelled_reason(booking.remittance.whole))
    )


def _reason(booking: Booking) -> str:
    remittance = booking.remittance
    text = f"{booking.reason_text} {booking.text} {remittance.whole}"
    # A reference may look like a code.
    for reference in filter(None, (remittance.end_to_end_id, remittance.mandate_reference)):
        text = re.sub(rf"REF[+:] ?{re.escape(reference)}", " ", text)
    return booking.reason_code or return_reason(booking.text_key, text)


def _contained_charges(booking: Booking, is_return: bool) -> Decimal:
    original, stated = booking.original_amount, booking.charges
    if is_return:
        original = original or booking.remittance.original_amount
        stated = stated or booking.remittance.charges
    # The difference covers the charges of both banks, of which a file may state only one.
    if original and (is_return or stated):
        return max(ZERO, (original if booking.amount > 0 else -original) - booking.amount)
    return stated if stated and (booking.amount > 0 or stated <= -booking.amount) else ZERO


def _batch_size(booking: Booking) -> int:
    remittance = booking.remittance
    if not is_batch(booking) or remittance.end_to_end_id or remittance.mandate_reference:
        return 0
    if values.reference(booking.end_to_end_id) or values.reference(booking.mandate_reference):
        return 0
    if found := _BATCH_COUNT.search(f"{remittance.whole} {booking.name}"):
        return max(1, int(found[1] or found[2]))
    # Some banks keep the batch's Buchungstext on its single transactions.
    return 0 if booking.iban else 1
