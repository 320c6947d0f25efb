"""From when the grid operator can register a supply, or its end."""

from datetime import date, timedelta

from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Commodity, Land
from zaehlwerk.core.workdays import is_workday

# BK6-22-024: from this day on, nothing is backdated for electricity.
LFW24 = date(2025, 6, 6)
BACKDATING = timedelta(weeks=6)
SWITCH_WORKDAYS = 10


def _after_market_days(day: date, count: int) -> date:
    """Adds the market's working days to a day.

    The market also rests on 24 and 31 December and on the holidays of every Land.
    """
    while count:
        day += DAY
        is_eve = (day.month, day.day) in ((12, 24), (12, 31))
        if not is_eve and all(is_workday(day, land) for land in Land):
            count -= 1
    return day


def earliest_start(commodity: Commodity, today: date, *, switch: bool) -> date:
    if commodity is Commodity.ELECTRICITY and today >= LFW24:
        return _after_market_days(today, 1) + DAY
    return _after_market_days(today, SWITCH_WORKDAYS) + DAY if switch else today - BACKDATING


def earliest_move_out(commodity: Commodity, today: date) -> date:
    start = earliest_start(commodity, today, switch=False)
    return start - DAY if start > today else start
