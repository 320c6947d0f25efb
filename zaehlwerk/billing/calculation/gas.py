"""Converts cubic metres to kWh."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from zaehlwerk.billing.calculation.facts import GasFacts
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import DAY, Period, add_months, months_between
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import Reason, Weighting
from zaehlwerk.metering.weighting import weight

MONTHS_BRIDGED = 2


@dataclass(frozen=True, slots=True)
class Conversion:
    state_number: Decimal
    """That of the period's last day."""
    calorific_value: Decimal


def conversion(gas: GasFacts, period: Period, weighting: Weighting) -> Conversion:
    edges = [day for days, _ in gas.reported for day in (days.start, days.end + DAY)]
    parts = [part for month in period.by_month() for part in month.cut(edges)]
    own = {part: value for days, value in reversed(gas.reported) for part in parts if part.start in days}
    state_number = _state_number_on(gas, period.end)
    if not (gas.district or len(own) == len(parts)):
        raise Obstacle(Reason.MISSING_GAS_FACTOR, "An der Verbrauchsstelle fehlt der Brennwertbezirk.")

    values = {**gas.calorific_values, **_stand_ins(gas, period.end.replace(day=1))}
    months = {part: part.start.replace(day=1) for part in parts if part not in own}
    if gaps := [german.month(month) for month in dict.fromkeys(months.values()) if month not in values]:
        named = ", ".join(gaps) if len(gaps) <= 3 else f"{len(gaps)} Monate von {gaps[0]} bis {gaps[-1]}"
        raise Obstacle(
            Reason.MISSING_GAS_FACTOR, f"Im Bezirk „{gas.district}“ fehlt der Brennwert für {named}."
        )
    by_part = own | {part: values[month] for part, month in months.items()}
    weighted = sum(Fraction(value) * weight(weighting, part) for part, value in by_part.items())
    return Conversion(state_number, rounded(Fraction(weighted, weight(weighting, period)), 3))


def state_numbers(gas: GasFacts, period: Period) -> dict[Period, Decimal]:
    """Cuts the period where the Zustandszahl changes, and returns each part's."""
    edges = [day for days, _ in gas.reported_state_numbers for day in (days.start, days.end + DAY)]
    edges += [day for day, _ in gas.entered_state_numbers]
    changes = [
        part.start
        for part in period.cut(edges)[1:]
        if _state_number_on(gas, part.start) != _state_number_on(gas, part.start - DAY)
    ]
    return {part: _state_number_on(gas, part.start) for part in period.cut(changes)}


def _state_number_on(gas: GasFacts, day: date) -> Decimal:
    """Returns the dated value that began last, or before any began the Verbrauchsstelle's own."""
    # A reported value holds on after its period until another begins. Of equals, `max` takes the newest.
    begun = [(days, value) for days, value in gas.reported_state_numbers if days.start <= day]
    reported = max(begun, key=lambda each: min(each[0].end, day), default=None)
    entered = max((each for each in gas.entered_state_numbers if each[0] <= day), default=None)
    if entered and (reported is None or entered[0] >= reported[0].start):
        return entered[1]
    if reported:
        return reported[1]
    if gas.state_number is not None:
        return gas.state_number
    later = [*gas.entered_state_numbers, *((days.start, value) for days, value in gas.reported_state_numbers)]
    if not later:
        raise Obstacle(Reason.MISSING_GAS_FACTOR, "An der Verbrauchsstelle fehlt die Zustandszahl.")
    return min(later, key=lambda each: each[0])[1]


def _stand_ins(gas: GasFacts, last_month: date) -> dict[date, Decimal]:
    """Returns the last known calorific value for each missing month at the period's end.

    Grid operators publish these values late.
    """
    latest = max((month for month in gas.calorific_values if month <= last_month), default=None)
    if latest is None or (missing := months_between(latest, last_month)) > MONTHS_BRIDGED:
        return {}
    return {add_months(latest, n + 1): gas.calorific_values[latest] for n in range(missing)}
