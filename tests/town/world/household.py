"""A household is one contract, with the habits of those who live there."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from tests.town.world.demands import Demands
from tests.town.world.site import Site


def serial_of(number):
    """The digits of a Vertragskonto, which the product may have given a letter and a dash."""
    return int("".join(filter(str.isdigit, number)))


class Pays(StrEnum):
    BY_DEBIT = "by direct debit"
    BY_SHAKY_DEBIT = "by direct debit from an account that is often empty"
    ON_TIME = "on time"
    LATE = "late"
    TWICE = "twice at times"
    AHEAD = "months ahead"
    OLD_AMOUNT = "the first Abschlag for ever"
    THROUGH_JOBCENTER = "through the Jobcenter"
    RARELY = "rarely"


class Reads(StrEnum):
    BY_OPERATOR = "by the meter operator"
    EARLY = "some weeks early"
    WHEN_ASKED = "when a letter asks"
    AFTER_ESTIMATE = "only after an estimate"
    WRONGLY = "wrongly at times"
    NEVER = "never"


@dataclass(eq=False)
class Household:
    number: str
    first_name: str
    name: str
    iban: str
    site: Site
    tariff: str
    pays: Pays
    reads: Reads
    first_day: date
    """The first day that Zählwerk bills."""
    cutoff: date
    interval_months: int
    expected_kwh: int
    demands: Demands
    paid_before_takeover: Decimal = Decimal(0)
    last_day: date | None = None
    has_mandate: bool = False
    has_agreement: bool = False
    goodwill_on: date | None = None
    """The day of their last Kulanz, whose letter leaves in the following night."""
    email: str = ""
    portal: object = None
    """Their browser, once they have a login."""
    true_readings: dict[date, date] = field(default_factory=dict)
    """The days whose true state the product has been told, each with the day on which it was."""
    wrong_readings: set[date] = field(default_factory=set)
    bookings: list = field(default_factory=list)
    story: list[tuple[date, str]] = field(default_factory=list)

    @property
    def full_name(self):
        return f"{self.first_name} {self.name}"

    @property
    def ip_address(self):
        """What the portal's rate limits count by."""
        return f"2001:db8:{serial_of(self.number) % 0xFFFF:x}::1"

    def note_reading(self, day, today):
        self.true_readings[day] = today
        self.wrong_readings.discard(day)

    def has_reading(self, day):
        return day in self.true_readings or day in self.wrong_readings

    def is_supplied_on(self, day):
        return self.first_day <= day <= (self.last_day or day)

    def __str__(self):
        return (
            f"{self.number} {self.full_name}: {self.tariff}, {self.expected_kwh} kWh expected, billed every "
            f"{self.interval_months} months from {self.first_day}; pays {self.pays}; read {self.reads}"
        )
