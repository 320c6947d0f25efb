"""The town's own calendar."""

from datetime import date, timedelta

import holidays
from dateutil.relativedelta import relativedelta

DAY = timedelta(days=1)
MONTH = relativedelta(months=1)
_SAXONY = holidays.country_holidays("DE", subdiv="SN")
_TARGET = holidays.financial_holidays("ECB")
_SATURDAY = 5


def is_werktag(day):
    return day.weekday() < _SATURDAY and day not in _SAXONY


def is_bank_day(day):
    return day.weekday() < _SATURDAY and day not in _TARGET


def werktag_from(day):
    while not is_werktag(day):
        day += DAY
    return day


def bank_day_from(day):
    while not is_bank_day(day):
        day += DAY
    return day


def month_end(day, months_on=0):
    return day + relativedelta(months=months_on, day=31)


def between(first, last):
    """Every day from the first to the last."""
    return [date.fromordinal(number) for number in range(first.toordinal(), last.toordinal() + 1)]
