"""On which days Abschläge fall due."""

from collections.abc import Iterator
from datetime import date

from zaehlwerk.core.period import add_months

JANUARY = 1


def due_dates(earliest: date, due_day: int, per_year: int) -> Iterator[date]:
    """Yields the due dates from `earliest` on, without end. With eleven a year, January has none."""
    day = earliest.replace(day=due_day)
    while True:
        if day >= earliest and (per_year == 12 or day.month != JANUARY):
            yield day
        day = add_months(day, 1)
