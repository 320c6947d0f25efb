"""What really happened on the supplier's bank account."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum


class Kind(StrEnum):
    TRANSFER = "transfer"
    DEBIT = "direct debit"
    REFUND = "refund"
    RETURN = "return"
    REVERSAL = "bank's Storno"
    FOREIGN = "booking of no customer"


@dataclass(eq=False)
class Booking:
    kind: Kind
    day: date
    amount: Decimal
    """Positive for money that comes in. A return includes its charges."""
    name: str
    iban: str
    purpose: str
    shares: dict = field(default_factory=dict)
    """How much of it is whose, without charges."""
    value_day: date | None = None
    end_to_end_id: str = ""
    mandate: str = ""
    reason: str = ""
    charges: Decimal = Decimal(0)
    batch: str = ""
    """The ID of the file, where the bank books that as one sum."""
    reference: str = ""
    is_loaded: bool = False
    """Whether the product has been given a statement with it."""

    def __post_init__(self):
        self.value_day = self.value_day or self.day

    def __str__(self):
        reason = f" ({self.reason})" if self.reason else ""
        return f"{self.kind}{reason} of {self.amount} on {self.day}, {self.name}: '{self.purpose}'"


@dataclass(eq=False)
class Order:
    """One item of a SEPA file."""

    household: object
    is_debit: bool
    day: date
    amount: Decimal
    name: str
    iban: str
    purpose: str
    end_to_end_id: str
    mandate: str

    def __str__(self):
        return f"{'debit' if self.is_debit else 'refund'} of {self.amount} for {self.day}: '{self.purpose}'"
