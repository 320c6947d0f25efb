"""From cubic metres to kWh."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from zaehlwerk.billing.calculation.facts import GasFacts
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import Period, add_months, months_between
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import Reason, Weighting
from zaehlwerk.metering.weighting import weight

MONTHS_BRIDGED = 2


@dataclass(frozen=True, slots=True)
class Conversion:
    state_number: Decimal
    calorific_value: Decimal


def conversion(gas: GasFacts, period: Period, weighting: Weighting) -> Conversion:
    if gas.state_number is None or not gas.district:
        missing = "die Zustandszahl" if gas.state_number is None else "der Brennwertbezirk"
        raise Obstacle(Reason.MISSING_GAS_FACTOR, f"An der Verbrauchsstelle fehlt {missing}.")

    values = {**gas.calorific_values, **_stand_ins(gas, period.end.replace(day=1))}
    months = {part.start.replace(day=1): part for part in period.by_month()}
    if gaps := [german.month(month) for month in months if month not in values]:
        named = ", ".join(gaps) if len(gaps) <= 3 else f"{len(gaps)} Monate von {gaps[0]} bis {gaps[-1]}"
        raise Obstacle(
            Reason.MISSING_GAS_FACTOR, f"Im Bezirk „{gas.district}“ fehlt der Brennwert für {named}."
        )
    weighted = sum(Fraction(values[month]) * weight(weighting, part) for month, part in months.items())
    return Conversion(gas.state_number, rounded(Fraction(weighted, weight(weighting, period)), 3))


def _stand_ins(gas: GasFacts, last_month: date) -> dict[date, Decimal]:
    """Grid operators publish late, so the last known value may cover the period's end."""
    latest = max((month for month in gas.calorific_values if month <= last_month), default=None)
    if latest is None or (missing := months_between(latest, last_month)) > MONTHS_BRIDGED:
        return {}
    return {add_months(latest, n + 1): gas.calorific_values[latest] for n in range(missing)}
