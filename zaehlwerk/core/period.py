from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from zaehlwerk.core import german

DAY = timedelta(days=1)
# Wider than any real date, and far enough from the calendar's ends for any arithmetic.
EARLIEST = date(1950, 1, 1)
LATEST = date(2099, 12, 31)


@dataclass(frozen=True, slots=True, order=True)
class Period:
    """Whole days, both ends included."""

    start: date
    end: date

    def __post_init__(self) -> None:
        if self.end < self.start:
            raise ValueError(f"A period cannot end on {self.end}, before its start on {self.start}")

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    def __str__(self) -> str:
        return f"{german.day(self.start)} bis {german.day(self.end)}"

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def overlap(self, other: "Period") -> "Period | None":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Period(start, end) if start <= end else None

    def cut(self, first_days: Iterable[date]) -> list["Period"]:
        """Splits the period so that a new part begins on each of these days."""
        within = {day for day in first_days if self.start < day <= self.end}
        if not within:
            return [self]
        edges = [self.start, *sorted(within), self.end + DAY]
        return [Period(start, following - DAY) for start, following in pairwise(edges)]

    def by_year(self) -> list["Period"]:
        return self.cut(date(year, 1, 1) for year in range(self.start.year + 1, self.end.year + 1))

    def by_month(self) -> list["Period"]:
        first = self.start.replace(day=1)
        return self.cut(add_months(first, n) for n in range(1, months_between(self.start, self.end) + 1))


def months_between(earlier: date, later: date) -> int:
    """Counts the month ends between two days."""
    return (later.year - earlier.year) * 12 + later.month - earlier.month


def add_months(day: date, months: int) -> date:
    """Returns the same day of another month, or that month's last (§ 188(3) BGB)."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    in_every_month = day.day <= 28
    return date(year, month + 1, day.day if in_every_month else min(day.day, monthrange(year, month + 1)[1]))


def months_from(start: date, months: int) -> Period:
    """Returns a term that counts its first day (§§ 187(2), 188(2) and (3) BGB)."""
    same_day = add_months(start, months)
    return Period(start, same_day - DAY if same_day.day == start.day else same_day)


def year_before(day: date) -> date:
    """Returns the same date a year earlier. A missing 29 February becomes 1 March."""
    earlier = add_months(day, -12)
    return earlier if earlier.day == day.day else earlier + DAY


def year_ending(end: date) -> Period:
    return Period(year_before(end + DAY), end)
