"""A Verbrauchsstelle with its true consumption and its meters."""

import math
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import accumulate

from tests.town.days import DAY, between

_FIRST_DAY, _LAST_DAY = date(2022, 1, 1), date(2040, 12, 31)
CALORIFIC_VALUE, STATE_NUMBER = 11.2, 0.965


@cache
def _years_until(swing):
    """For each day, how many years' consumption lie before its end. Mid-January uses the most."""
    days = between(_FIRST_DAY, _LAST_DAY)
    weights = (1 + swing * math.cos(2 * math.pi * (day.timetuple().tm_yday - 15) / 365.25) for day in days)
    return dict(zip(days, accumulate(weight / 365.25 for weight in weights), strict=True))


@dataclass
class Meter:
    number: str
    digits: int
    since: date
    """It counts from the end of this day, starting at `first_states`."""
    first_states: dict[str, int]
    until: date = _LAST_DAY


@dataclass(eq=False)
class Site:
    malo_id: str
    street: str
    house_number: str
    is_gas: bool
    swing: float
    """How far a day in winter lies above the mean."""
    shares: dict[str, float]
    """Of each register in the consumption."""
    levels: list[tuple[date, float]]
    """The kWh a year that are used after each of these days."""
    meters: list[Meter] = field(default_factory=list)
    meter_known_from: date = date.min
    """The first day on which the supplier knows of the newest meter."""

    @property
    def melo_id(self):
        return f"DE00012309999{self.malo_id:0>20}"

    @property
    def kwh_per_unit(self):
        return CALORIFIC_VALUE * STATE_NUMBER if self.is_gas else 1

    @property
    def level(self):
        return self.levels[-1][1]

    def meter_on(self, day):
        return next(meter for meter in self.meters if day <= meter.until)

    def states(self, day, meter=None):
        """What the meter shows at the end of a day, by register."""
        meter = meter or self.meter_on(day)
        return {name: self._count(meter, name, day) % 10**meter.digits for name in self.shares}

    def kwh(self, first, last):
        """What the meters have counted on these days."""
        units = sum(
            self._count(meter, name, last) - self._count(meter, name, first - DAY)
            for meter in self.meters
            for name in self.shares
        )
        return units * self.kwh_per_unit

    def share_of_year(self, first, last):
        years = _years_until(self.swing)
        return years[last] - years[first - DAY]

    def _count(self, meter, register, day):
        day = min(max(day, meter.since), meter.until)
        used = self._used_until(day) - self._used_until(meter.since)
        return meter.first_states[register] + int(used * self.shares[register] / self.kwh_per_unit)

    def _used_until(self, day):
        years = _years_until(self.swing)
        ends = [since for since, _ in self.levels[1:]] + [day]
        return sum(
            level * (years[min(until, day)] - years[since])
            for (since, level), until in zip(self.levels, ends, strict=True)
            if since < day
        )
