"""When a contract's bills are due, and of which kind each is."""

from datetime import date, timedelta

from zaehlwerk.core.period import DAY, Period, months_from
from zaehlwerk.core.vocabulary import BillKind

YEARLY = 12
MONTHLY = 1


def following_cutoff(cutoff: date, interval_months: int) -> date:
    return months_from(cutoff + DAY, interval_months).end


def bill_kind(end: date, interval_months: int, supply_start: date, supply_end: date | None) -> BillKind:
    """Returns the kind of the bill that ends on this day.

    With shorter intervals, the last bill of each supply year is the free annual one (§ 40b(1) EnWG).
    """
    if end == supply_end:
        return BillKind.FINAL
    if interval_months == YEARLY:
        return BillKind.ANNUAL
    months = YEARLY
    while (supply_year := months_from(supply_start, months)).end < end:
        months += YEARLY
    return BillKind.INTERIM if following_cutoff(end, interval_months) in supply_year else BillKind.ANNUAL


def time_to_bill(interval_months: int, *, final: bool) -> timedelta:
    """Returns how long after its period a bill must be issued (§ 40c(2) EnWG)."""
    return timedelta(weeks=3 if interval_months == MONTHLY and not final else 6)


def is_overlong(period: Period, interval_months: int) -> bool:
    """Tells whether a period is half as long again as the Turnus, or longer."""
    months, half_month = divmod(3 * interval_months, 2)
    return period.end >= months_from(period.start, months).end + timedelta(days=15 * half_month)
