"""What the prices contain: itemised, never charged (§ 40(3) EnWG, § 3 CO2KostAufG, § 35g(7) EnWG)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.billing.calculation.lines import Line, levy_line, priced, rules_for, vat_rate
from zaehlwerk.billing.calculation.quantity import Quantity, Slice
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import ZERO, rounded, split, vat_on, whole
from zaehlwerk.core.vocabulary import LevyMode, PriceUnit
from zaehlwerk.metering.weighting import weight
from zaehlwerk.tariffs.rates import HEIZWERT_PER_BRENNWERT, LEVIES, RateCode

STORAGE_LEVY_RELIEF = Period(date(2026, 1, 1), date(2026, 12, 31))


@dataclass(frozen=True, slots=True)
class Emission:
    period: Period
    kwh: int
    heating_value_kwh: int
    factor: Decimal
    kg: Decimal
    price_per_tonne: Decimal
    net: Decimal
    vat_rate: Decimal
    gross: Decimal


@dataclass(frozen=True, slots=True)
class Relief:
    kwh: int
    levy: Decimal
    percent: Decimal
    net: Decimal
    gross: Decimal


def included_lines(pricing: Pricing, quantity: Quantity) -> list[Line]:
    lines = []
    for days, spell in pricing.spells(_whole(quantity)):
        slices = [part for part in quantity.slices if part.period.start in days]
        for code in LEVIES[spell.product.commodity] if spell.product.levies is LevyMode.INCLUDED else ():
            for period, kwh in _spread(spell, slices, spell.rates.changes([code], days)):
                lines += levy_line(spell, code, period, kwh, ZERO)
        for part in slices:
            rules = [rule for rule in rules_for(spell, part, quantity.annual_kwh) if rule.included]
            lines += priced(spell, part, rules, ZERO)
    return [line for same in grouped(lines, lambda line: line.name).values() for line in _joined(same)]


def emissions(pricing: Pricing, quantity: Quantity) -> list[Emission]:
    period, rates = _whole(quantity), pricing.rates
    rows = []
    cuts = rates.changes([RateCode.CO2_PRICE], period)
    for part, kwh in _spread(pricing, quantity.slices, cuts):
        if price := rates.value(RateCode.CO2_PRICE, part.start):
            factor, rate = rates.kg_co2_per_kwh(part.start), vat_rate(pricing, part.start, period.end)
            heating_value = kwh * HEIZWERT_PER_BRENNWERT
            kg = rounded(heating_value * factor)
            net = rounded(kg * price / 1000)
            rows.append(
                Emission(
                    part, kwh, whole(heating_value), factor, kg, price, net, rate, net + vat_on(net, rate)
                )
            )
    return rows


def storage_levy_relief(pricing: Pricing, quantity: Quantity) -> Relief | None:
    period, first_day = _whole(quantity), STORAGE_LEVY_RELIEF.start
    if not period.overlap(STORAGE_LEVY_RELIEF):
        return None
    stated = [
        each.storage_levy_passed_on
        for each in pricing.product.price_lists
        if each.valid_from <= period.end and each.storage_levy_passed_on is not None
    ]
    percent = Decimal(100) if pricing.product.levies is LevyMode.ON_TOP else [ZERO, *stated][-1]
    levy = pricing.rates.levy(RateCode.GAS_STORAGE, first_day - DAY)
    kwh = sum(kwh for part, kwh in _spread(pricing, quantity.slices, {first_day}) if part.start >= first_day)
    net = rounded(kwh * levy * percent / 10_000)
    return Relief(kwh, levy, percent, net, net + vat_on(net, vat_rate(pricing, period.end, period.end)))


def _whole(quantity: Quantity) -> Period:
    return Period(quantity.slices[0].period.start, quantity.slices[-1].period.end)


def _spread(pricing: Pricing, slices: Sequence[Slice], cuts: set[date]) -> Iterator[tuple[Period, int]]:
    """Yields the slices' kWh, divided by day weight at changes that do not cut the bill itself."""
    for each in slices:
        parts = each.period.cut(cuts)
        weights = [weight(pricing.weighting, part) for part in parts]
        yield from zip(parts, split(sum(each.kwh.values()), weights), strict=True)


def _joined(lines: Iterable[Line]) -> list[Line]:
    """Joins neighbouring lines of one energy price into a single line."""
    joined: list[Line] = []
    for line in lines:
        last = joined[-1] if joined else None
        if (
            last
            and last.unit is line.unit is PriceUnit.PER_KWH
            and (last.price, last.period.end + DAY) == (line.price, line.period.start)
        ):
            kwh = (last.kwh or 0) + (line.kwh or 0)
            period = Period(last.period.start, line.period.end)
            joined[-1] = replace(last, period=period, kwh=kwh, net=rounded(kwh * line.price / 100))
        else:
            joined.append(line)
    return joined
