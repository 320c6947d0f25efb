"""How a consumption that nobody has read divides between meters and their registers."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from zaehlwerk.billing.calculation.facts import MIN_REPRESENTATIVE_DAYS, MeterFacts
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import RegisterName

Shares = Mapping[RegisterName, int]

# Yearly readings lie a few days more or less than a year apart.
ABOUT_A_YEAR = 350
# The states of a meter that has counted less say nothing about a year.
MIN_COUNTED_KWH = 1000
# Weights are whole numbers that add up to about this.
_PRECISION = 1_000_000


def register_shares(meter: MeterFacts, meters: Sequence[MeterFacts], billed: Shares) -> Shares:
    """Returns a weight for each register of the meter, from the best evidence there is.

    That is the last year between readings, then the kWh `billed`, then the share that the contract states,
    then all that the meter has counted. Without any of these the registers count alike.
    """
    names = [register.name for register in meter.registers]
    if len(names) > 1:
        in_its_place = [each for each in meters if each.position == meter.position]
        stated = stated_shares(meter.low_rate_percent)
        for evidence in (_between_readings(names, in_its_place), billed, stated, _last_states(meter)):
            shares = {name: evidence.get(name, 0) for name in names}
            if any(shares.values()):
                return shares
    return dict.fromkeys(names, 1)


def serving_on(day: date, meters: Sequence[MeterFacts]) -> list[MeterFacts]:
    """Returns the meters that count on this day, the main one first."""
    serving = (each for each in meters if each.service_in(Period(day, day)) and each.registers)
    return sorted(serving, key=lambda each: each.position)


def meter_shares(serving: Sequence[MeterFacts], meters: Sequence[MeterFacts]) -> dict[str, Fraction]:
    """Returns, by number, each serving meter's share of the Verbrauchsstelle's consumption.

    It follows what was counted a day in each position, or else all that each meter has counted. Without
    either for every meter, they count alike.
    """
    weights = [Fraction(1)] * len(serving)
    if len(serving) > 1:
        daily = [_daily_use([each for each in meters if each.position == one.position]) for one in serving]
        counted = [Fraction(sum(_last_states(each).values())) for each in serving]
        weights = next((each for each in (daily, counted) if all(each)), weights)
    return {meter.number: weight / sum(weights) for meter, weight in zip(serving, weights, strict=True)}


def joint_shares(serving: Sequence[MeterFacts], meters: Sequence[MeterFacts], billed: Shares) -> Shares:
    """Returns a weight for each register name, over all serving meters."""
    if len(serving) == 1:
        return register_shares(serving[0], meters, billed)
    by_meter, joint = meter_shares(serving, meters), Counter[RegisterName]()
    for meter in serving:
        shares = register_shares(meter, meters, billed)
        for name, share in shares.items():
            joint[name] += whole(by_meter[meter.number] * share * _PRECISION / sum(shares.values()))
    return dict(joint)


def _daily_use(meters: Sequence[MeterFacts]) -> Fraction:
    """Returns what these successive meters counted a day between their readings, or 0 if that is unknown."""
    spans = [span for meter in meters for span in _spans(meter)]
    days = sum((last_day - first_day).days for first_day, last_day, _ in spans)
    # A meter that stood still was read all the same, so it gets the least weight rather than none.
    return (
        Fraction(max(sum(sum(counted.values()) for *_, counted in spans), 1), days) if days else Fraction(0)
    )


def stated_shares(low_rate_percent: Decimal | None) -> Shares:
    if low_rate_percent is None:
        return {}
    low = whole(low_rate_percent * _PRECISION / 100)
    return {RegisterName.HIGH: _PRECISION - low, RegisterName.LOW: low}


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
