"""Werktage: Monday to Friday without the holidays of a Land."""

from datetime import date, timedelta
from functools import cache

import holidays

from zaehlwerk.core.period import DAY

SATURDAY = 5
SUNDAY = 6
# § 40c(1) EnWG, § 17(1) GVV
PAYMENT_TERM = timedelta(weeks=2)


@cache
def holidays_of(year: int, land: str | None = None) -> frozenset[date]:
    """Returns a Land's public holidays, or with no Land the nationwide ones."""
    return frozenset(holidays.country_holidays("DE", subdiv=land, years=year))


def is_workday(day: date, land: str) -> bool:
    return day.weekday() < SATURDAY and day not in holidays_of(day.year, land)


def workday_from(day: date, land: str) -> date:
    """Returns this day, or the next Werktag if it is none (§ 193 BGB)."""
    while not is_workday(day, land):
        day += DAY
    return day


def add_workdays(day: date, count: int, land: str) -> date:
    for _ in range(count):
        day = workday_from(day + DAY, land)
    return day


def earliest_due(received: date, land: str) -> date:
    """Returns the first day on which a demand that arrived on this day can fall due."""
    return workday_from(received + PAYMENT_TERM, land)
