"""What all formats have in common."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tests.town.world.booking import Booking, Kind

ACCOUNT = "DE89370400440532013000"


@dataclass
class Entry:
    """One line of a statement: a booking, or all that are booked as one sum."""

    bookings: list[Booking]

    @property
    def first(self):
        return self.bookings[0]

    @property
    def amount(self):
        return sum(booking.amount for booking in self.bookings)

    @property
    def code(self):
        """The Geschäftsvorfallcode and the bank's word for it."""
        incoming = self.amount > 0
        if self.first.batch:
            return ("192", "SAMMEL-LS-EINZUG") if incoming else ("191", "SAMMELUEBERWEISUNG")
        match self.first.kind:
            case Kind.RETURN:
                return ("159", "RUECKUEBERWEISUNG") if incoming else ("109", "LS RUECKBELASTUNG")
            case Kind.DEBIT:
                return "171", "LASTSCHRIFTEINZUG"
            case Kind.REVERSAL:
                return "899", "STORNO"
        return ("166", "GUTSCHRIFT") if incoming else ("116", "UEBERWEISUNG")


@dataclass
class Statement:
    first_day: date
    last_day: date
    opening: Decimal
    entries: list[Entry]

    @classmethod
    def of(cls, bookings, first_day, last_day, opening):
        lines = {}
        for booking in bookings:
            lines.setdefault(booking.batch or booking.reference, []).append(booking)
        return cls(first_day, last_day, opening, [Entry(each) for each in lines.values()])

    @property
    def closing(self):
        return self.opening + sum(entry.amount for entry in self.entries)
