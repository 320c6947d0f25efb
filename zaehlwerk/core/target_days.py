"""The days on which the banks settle."""

from datetime import date
from functools import cache

import holidays

from zaehlwerk.core.period import DAY
from zaehlwerk.core.workdays import SATURDAY


@cache
def _closed(year: int) -> frozenset[date]:
    return frozenset(holidays.financial_holidays("XECB", years=year))


def target_day_from(day: date) -> date:
    while day.weekday() >= SATURDAY or day in _closed(day.year):
        day += DAY
    return day


def earliest_collection(today: date) -> date:
    """Returns the first day for a debit, which must reach the debtor's bank one TARGET day ahead."""
    return target_day_from(target_day_from(today) + DAY)
