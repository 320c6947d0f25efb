"""What a statement says, whichever format it came in."""

import datetime
from dataclasses import dataclass, field
from decimal import Decimal

ZERO = Decimal("0.00")


@dataclass(frozen=True, slots=True)
class Transaction:
    date: datetime.date
    """The booking date."""
    amount: Decimal
    """Signed as it moves the account's balance."""
    value_date: datetime.date | None = None
    name: str = ""
    """The other party; for a returned debit, the debtor."""
    iban: str = ""
    purpose: str = ""
    end_to_end_id: str = ""
    mandate_reference: str = ""
    batch_id: str = ""
    bank_reference: str = ""
    """Of the booking, so the transactions of one batch share it."""
    text: str = ""
    """The bank's Buchungstext."""
    is_return: bool = False
    return_reason: str = ""
    """An ISO code such as AM04."""
    is_reversal: bool = False
    """The bank's own Storno. Never set on a return, although some banks flag those as reversals too."""
    charges: Decimal = ZERO
    """Contained in `amount`, and not negative."""
    batch_size: int = 0
    """Above 0 on the total of a batch whose transactions are not listed; 1 if their number is unknown."""
    batch_total: Decimal | None = None
    """On each listed transaction of a batch, the signed total of the booking."""
    lacks_booking_date: bool = False
    """The file gives only the value date, which then stands in `date` too."""


@dataclass(frozen=True, slots=True)
class Statement:
    format: str
    account: str
    """An IBAN, else BLZ/Kontonummer as the file has it, else empty."""
    currency: str
    transactions: tuple[Transaction, ...]
    """The booked ones, in the order of the file."""
    pending: int = 0
    opening: Decimal | None = None
    closing: Decimal | None = None
    discrepancy: str = ""
    """Why the figures cannot all be right, in German."""
    member: int = field(default=0, compare=False)
    """Which file of an archive it came from."""
    note: str = field(default="", compare=False)
    """What the clerk should know about how the file was read, in German."""
