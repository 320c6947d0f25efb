"""How a consumption that nobody has read divides between a meter's registers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from zaehlwerk.billing.calculation.facts import MIN_REPRESENTATIVE_DAYS, MeterFacts
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import RegisterName

Shares = Mapping[RegisterName, int]

# Yearly readings lie a few days more or less than a year apart.
ABOUT_A_YEAR = 350
# The states of a meter that has counted less say nothing about a year.
MIN_COUNTED_KWH = 1000


def register_shares(meter: MeterFacts, meters: Sequence[MeterFacts], billed: Shares) -> Shares:
    """Returns a weight for each register of the meter, from the best evidence there is.

    That is the last year between readings, then the kWh `billed`, then all that the meter has counted.
    Without any of these the registers count alike.
    """
    names = [register.name for register in meter.registers]
    if len(names) > 1:
        for evidence in (_between_readings(names, meters), billed, _last_states(meter)):
            shares = {name: evidence.get(name, 0) for name in names}
            if any(shares.values()):
                return shares
    return dict.fromkeys(names, 1)


def _between_readings(names: Sequence[RegisterName], meters: Sequence[MeterFacts]) -> Shares:
    """Returns what each register counted in about the last year that was read, over all such meters."""
    alike = [meter for meter in meters if {register.name for register in meter.registers} == set(names)]
    spans = sorted((span for meter in alike for span in _spans(meter)), key=lambda span: span[1])
    used: Counter[RegisterName] = Counter()
    days = 0
    while spans and days < ABOUT_A_YEAR:
        first_day, last_day, counted = spans.pop()
        used.update(counted)
        days += (last_day - first_day).days
    return used if days >= MIN_REPRESENTATIVE_DAYS else {}


def _spans(meter: MeterFacts) -> Iterator[tuple[date, date, Shares]]:
    for (first_day, before), (last_day, after) in pairwise(_complete_readings(meter)):
        counted = {name: whole((after[name] - before[name]) * meter.factor) for name in after}
        if min(counted.values()) >= 0:
            yield first_day, last_day, counted


def _last_states(meter: MeterFacts) -> Shares:
    """Returns the latest states, unless the meter has counted too little."""
    readings = _complete_readings(meter)
    latest = readings[-1][1] if readings else {}
    counted = {name: whole(value * meter.factor) for name, value in latest.items()}
    return counted if sum(counted.values()) >= MIN_COUNTED_KWH else {}


def _complete_readings(meter: MeterFacts) -> list[tuple[date, dict[RegisterName, Decimal]]]:
    """Returns the days on which every register was read, oldest first, with the states."""
    by_day: dict[date, dict[RegisterName, Decimal]] = {}
    for register in meter.registers:
        for state in register.readings:
            by_day.setdefault(state.day, {})[register.name] = state.value
    return [(day, by_day[day]) for day in sorted(by_day) if len(by_day[day]) == len(meter.registers)]
