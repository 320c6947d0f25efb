"""How much of a year's consumption falls on which day.

Weights are whole numbers on a scale of their own, so that every share of one in another is exact.
"""

from calendar import monthrange
from datetime import date
from functools import cache, lru_cache
from itertools import accumulate
from math import lcm
from typing import assert_never

from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import Weighting
from zaehlwerk.core.workdays import SATURDAY, SUNDAY, holidays_of
from zaehlwerk.metering import profiles

_DIVISIBLE_BY_ANY_MONTH = lcm(28, 29, 30, 31)


@lru_cache(maxsize=4096)
def weight(weighting: Weighting, period: Period) -> int:
    total = 0
    for year in range(period.start.year, period.end.year + 1):
        sums = _running_sums(weighting, year)
        new_year = date(year, 1, 1)
        first = max((period.start - new_year).days, 0)
        last = min((period.end - new_year).days + 1, len(sums) - 1)
        total += sums[last] - sums[first]
    return total


def weight_between(weighting: Weighting, earlier: date, later: date) -> int:
    """Returns the weight from the end of one day to the end of another."""
    return weight(weighting, Period(earlier + DAY, later)) if earlier < later else 0


@cache
def _running_sums(weighting: Weighting, year: int) -> tuple[int, ...]:
    calendar_year = Period(date(year, 1, 1), date(year, 12, 31))
    days = (calendar_year.start + n * DAY for n in range(calendar_year.days))
    return tuple(accumulate((_day_weight(weighting, day) for day in days), initial=0))


def _day_weight(weighting: Weighting, day: date) -> int:
    match weighting:
        case Weighting.LINEAR:
            return 1
        case Weighting.H25:
            day_of_year = day.timetuple().tm_yday
            factor = sum(c * day_of_year**power for power, c in enumerate(profiles.DYNAMISATION))
            return int(_daily_sum(profiles.H25, day) * factor)
        case Weighting.G25:
            return _daily_sum(profiles.G25, day)
        case Weighting.DEGREE_DAYS:
            days_in_month = monthrange(day.year, day.month)[1]
            return profiles.DEGREE_DAYS[day.month - 1] * _DIVISIBLE_BY_ANY_MONTH // days_in_month
        case _:
            assert_never(weighting)


def _daily_sum(profile: profiles.Profile, day: date) -> int:
    saturday, holiday, workday = profile[day.month - 1]
    if day.weekday() == SUNDAY or day in holidays_of(day.year):
        return holiday
    if day.weekday() == SATURDAY or (day.month, day.day) in ((12, 24), (12, 31)):
        return saturday
    return workday
