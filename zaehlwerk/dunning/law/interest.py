"""Interest by the day: §§ 247, 288 and 289 BGB."""

from calendar import isleap
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import rounded
from zaehlwerk.tariffs.rates import RateCode, RateTable

CONSUMER_POINTS = 5
BUSINESS_POINTS = 9


@dataclass(frozen=True, slots=True)
class Accrual:
    principal: Decimal
    period: Period
    percent: Decimal
    amount: Decimal


def last_known_day(rates: RateTable, period: Period) -> date:
    """Returns the period's last day with a known Basiszinssatz.

    Later days are charged once theirs is known.
    """
    unknown = rates.first_unknown(RateCode.BASE_RATE, period)
    return unknown - DAY if unknown else period.end


def accruals(principal: Decimal, period: Period, points: int, rates: RateTable) -> Iterator[Accrual]:
    for year in period.by_year():
        for part in year.cut(rates.changes([RateCode.BASE_RATE], year)):
            percent = max(rates.value(RateCode.BASE_RATE, part.start) + points, Decimal(0))
            share = Fraction(part.days, 365 + isleap(part.start.year))
            yield Accrual(principal, part, percent, rounded(Fraction(principal * percent) / 100 * share))
