"""When a contract can end: §§ 187, 188 and 309 Nr. 9 BGB, § 20 GVV, §§ 38 and 41b EnWG."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from zaehlwerk.core import german
from zaehlwerk.core.period import DAY, add_months, months_from
from zaehlwerk.core.vocabulary import Supply

# Art. 229 § 60 EGBGB: older consumer contracts keep the earlier § 309 Nr. 9 BGB.
FAIR_CONTRACTS_FROM = date(2022, 3, 1)
LONGEST_CONSUMER_TERM_MONTHS = 24
LONGEST_SUBSTITUTE_SUPPLY_MONTHS = 3
LONGEST_MOVE_NOTICE_WEEKS = 6


@dataclass(frozen=True, slots=True)
class Notice:
    weeks: int = 0
    months: int = 0

    def __str__(self) -> str:
        if self.months:
            return german.count(self.months, "Monat", "Monate")
        return german.count(self.weeks, "Woche", "Wochen") if self.weeks else "keine"

    def runs_out(self, received: date) -> date:
        """Returns the last day of the period of notice.

        The day of receipt does not count (§ 187(1) BGB), and a weekend moves nothing.
        """
        return add_months(received, self.months) + timedelta(weeks=self.weeks)

    def last_day_for(self, end: date) -> date:
        day = add_months(end, -self.months) - timedelta(weeks=self.weeks)
        while self.runs_out(day + DAY) <= end:
            day += DAY
        return day

    def at_most(self, months: int) -> "Notice":
        return Notice(months=months) if self.months > months or self.weeks > 4 * months else self


@dataclass(frozen=True, slots=True)
class Commitment:
    """The term and notice as they were agreed. The law may allow less."""

    supply: Supply
    signed_on: date
    supply_start: date
    consumer: bool
    notice: Notice
    first_term_months: int = 0
    renewal_months: int = 0
    household: bool = True
    move_notice: Notice = field(default_factory=lambda: Notice(weeks=LONGEST_MOVE_NOTICE_WEEKS))
    term_until: date | None = None
    """The end of the running term as another system knew it. It goes before the first term."""


@dataclass(frozen=True, slots=True)
class Termination:
    ends_on: date
    """The earliest last day of supply."""
    notice: Notice
    notice_by: date
    """The last day on which notice for that end can arrive."""
    term_ends_on: date | None
    """The end of the running term, if the contract is not open-ended."""
    renewal_months: int = 0


def next_termination(agreed: Commitment, received: date, *, moving: bool = False) -> Termination:
    """Returns the earliest end for notice that is received on this day. A move frees from the term."""
    ordinary, notice = _ordinary(agreed, received), lawful_terms(agreed).move_notice
    if moving and notice.runs_out(received) < ordinary.ends_on:
        return Termination(notice.runs_out(received), notice, received, ordinary.term_ends_on)
    return ordinary


def _ordinary(agreed: Commitment, received: date) -> Termination:
    if agreed.supply is Supply.SUBSTITUTE:
        latest = months_from(agreed.supply_start, LONGEST_SUBSTITUTE_SUPPLY_MONTHS).end
        return Termination(min(received, latest), Notice(), received, latest)

    lawful = lawful_terms(agreed)
    earliest = lawful.notice.runs_out(received)
    end = running_term = _first_term_end(lawful)
    while end and lawful.renewal_months and end < earliest:
        renewed = months_from(end + DAY, lawful.renewal_months).end
        running_term = renewed if end < received else running_term
        end = renewed
    if running_term and running_term < received:
        running_term = None
    if end is None or end < earliest:
        return Termination(earliest, lawful.notice, received, running_term)
    return Termination(
        end, lawful.notice, lawful.notice.last_day_for(end), running_term, lawful.renewal_months
    )


def lawful_terms(agreed: Commitment) -> Commitment:
    if agreed.household and agreed.move_notice.weeks > LONGEST_MOVE_NOTICE_WEEKS:
        agreed = replace(agreed, move_notice=Notice(weeks=LONGEST_MOVE_NOTICE_WEEKS))
    if agreed.supply is Supply.BASIC:
        return replace(agreed, notice=Notice(weeks=2), first_term_months=0, renewal_months=0, term_until=None)
    if not agreed.consumer:
        return agreed
    if agreed.signed_on >= FAIR_CONTRACTS_FROM:
        return replace(agreed, notice=agreed.notice.at_most(1), renewal_months=0)
    return replace(agreed, notice=agreed.notice.at_most(3), renewal_months=min(agreed.renewal_months, 12))


def _first_term_end(lawful: Commitment) -> date | None:
    if lawful.term_until:
        return lawful.term_until
    if not lawful.first_term_months:
        return None
    end = months_from(lawful.supply_start, lawful.first_term_months).end
    if lawful.consumer:
        # The two years run from signing, not from the start of supply.
        return min(end, add_months(lawful.signed_on, LONGEST_CONSUMER_TERM_MONTHS))
    return end
