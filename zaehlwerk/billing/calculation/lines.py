"""Turns slices into priced lines and their VAT."""

from calendar import isleap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import assert_never

from zaehlwerk.billing.calculation.facts import Pricing, Slice
from zaehlwerk.billing.calculation.provisional import missing_rate
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import rounded, vat_on
from zaehlwerk.core.vocabulary import DayBasis, LevyMode, PriceUnit, Reason, Supply, VatMethod
from zaehlwerk.tariffs.prices import PriceRule
from zaehlwerk.tariffs.rates import LEVIES, VAT, RateCode, codes_on_a_bill


@dataclass(frozen=True, slots=True)
class YearShare:
    days: int
    of: int


@dataclass(frozen=True, slots=True)
class Line:
    """A line of a bill: price × kwh, or price × shares of a year (× kw). A flat amount has no unit."""

    period: Period
    name: str
    price: Decimal
    net: Decimal
    vat_rate: Decimal
    unit: PriceUnit | None = None
    kwh: int | None = None
    kw: Decimal | None = None
    shares: tuple[YearShare, ...] = ()
    levy: RateCode | None = None


@dataclass(frozen=True, slots=True)
class Tax:
    rate: Decimal
    net: Decimal
    vat: Decimal


def price_cuts(pricing: Pricing, period: Period) -> set[date]:
    """Returns the days on which a new slice begins."""
    cuts = set()
    for part, spell in pricing.spells(period):
        codes = [
            *([] if _taxed_at_closing_date(spell) else [VAT[spell.product.commodity]]),
            *_charged_levies(spell),
        ]
        versions = {each.valid_from for each in spell.product.price_lists if each.valid_from in part}
        cuts |= {part.start} | versions | pricing.rates.changes(codes, part)
    return cuts


def _charged_levies(pricing: Pricing) -> tuple[RateCode, ...]:
    match pricing.product.levies:
        case LevyMode.ON_TOP:
            return LEVIES[pricing.product.commodity]
        case LevyMode.INCLUDED:
            return ()
        case _:
            assert_never(pricing.product.levies)


def require_rates(pricing: Pricing, period: Period) -> None:
    """Raises `Obstacle` if a rate that the amount depends on is unknown on a day of the period."""
    for part, spell in pricing.spells(period):
        commodity = spell.product.commodity
        for code in codes_on_a_bill(commodity) if _charged_levies(spell) else (VAT[commodity],):
            if day := pricing.rates.first_unknown(code, part):
                raise missing_rate(code, day)


def vat_rate(pricing: Pricing, day: date, last_day: date) -> Decimal:
    return pricing.rates.vat(pricing.product.commodity, last_day if _taxed_at_closing_date(pricing) else day)


def _taxed_at_closing_date(pricing: Pricing) -> bool:
    match pricing.vat_method:
        case VatMethod.SLICES:
            return False
        case VatMethod.CLOSING_DATE:
            # § 12(2) GVV leaves Grund- and Ersatzversorgung no choice.
            return pricing.product.supply is Supply.SPECIAL
        case _:
            assert_never(pricing.vat_method)


def charged_lines(contract: Pricing, slices: Sequence[Slice], annual_kwh: int) -> list[Line]:
    lines = []
    for part in slices:
        pricing = contract.on(part.period.start)
        rate = vat_rate(pricing, part.period.start, slices[-1].period.end)
        rules = [rule for rule in rules_for(pricing, part, annual_kwh) if not rule.included]
        _require_prices(pricing, part, rules, annual_kwh)
        lines += priced(pricing, part, rules, rate)
        for code in _charged_levies(pricing):
            lines += levy_line(pricing, code, part.period, sum(part.kwh.values()), rate)
    return lines


def rules_for(pricing: Pricing, part: Slice, annual_kwh: int) -> list[PriceRule]:
    price_list = pricing.product.prices_on(part.period.start)
    if price_list is None:
        raise Obstacle(
            Reason.MISSING_PRICE,
            f"Der Tarif „{pricing.product.name}“ hat für den {german.day(part.period.start)} keine Preise.",
        )
    return [
        rule
        for rule in price_list.prices
        if rule.holds(part.metering, annual_kwh) and (rule.register is None or rule.register in part.kwh)
    ]


def _require_prices(pricing: Pricing, part: Slice, rules: list[PriceRule], annual_kwh: int) -> None:
    """Raises `Obstacle` if energy or a meter has no price at this consumption, so that neither is free."""

    def missing(what: str) -> Obstacle:
        return Obstacle(
            Reason.MISSING_PRICE,
            f"Der Tarif „{pricing.product.name}“ hat am {german.day(part.period.start)} bei "
            f"{german.number(annual_kwh)} kWh im Jahr keinen {what}.",
        )

    for register in part.kwh:
        if not any(rule.unit is PriceUnit.PER_KWH and rule.register in (None, register) for rule in rules):
            raise missing(f"Arbeitspreis für das Zählwerk {register}")
    price_list = pricing.product.prices_on(part.period.start)
    assert price_list is not None
    kind = part.metering.kind
    bands = [
        rule for rule in price_list.prices if rule.meter is kind and not (rule.included or rule.equipment)
    ]
    if bands and all(rule.to_kwh is not None and rule.to_kwh < annual_kwh for rule in bands):
        raise missing(f"Preis für die Messart {kind}")


def priced(pricing: Pricing, part: Slice, rules: Iterable[PriceRule], rate: Decimal) -> list[Line]:
    lines = (_price_line(pricing, part, rule, rate) for rule in rules)
    return [line for line in lines if line]


def _price_line(pricing: Pricing, part: Slice, rule: PriceRule, rate: Decimal) -> Line | None:
    kwh, kw, shares = None, None, tuple[YearShare, ...]()
    match rule.unit:
        case PriceUnit.PER_KWH:
            kwh = part.kwh[rule.register] if rule.register else sum(part.kwh.values())
            net = _energy_cost(kwh, rule.net)
        case PriceUnit.PER_YEAR:
            net, shares = _pro_rata(rule.net, part.period, pricing.product.day_basis)
        case PriceUnit.PER_KW_YEAR:
            kw = pricing.capacity_kw - rule.above_kw
            if kw <= 0:
                return None
            net, shares = _pro_rata(rule.net * kw, part.period, pricing.product.day_basis)
        case _:
            assert_never(rule.unit)
    return Line(part.period, rule.name, rule.net, net, rate, rule.unit, kwh=kwh, kw=kw, shares=shares)


def levy_line(pricing: Pricing, code: RateCode, period: Period, kwh: int, rate: Decimal) -> list[Line]:
    """Returns the line of a levy, or none while the levy is not in force."""
    price = pricing.rates.levy(code, period.start)
    if not price:
        return []
    return [
        Line(period, code.label, price, _energy_cost(kwh, price), rate, PriceUnit.PER_KWH, kwh=kwh, levy=code)
    ]


def _energy_cost(kwh: int, cents_per_kwh: Decimal) -> Decimal:
    return rounded(kwh * cents_per_kwh / 100)


@lru_cache(maxsize=4096)
def _pro_rata(a_year: Decimal, period: Period, basis: DayBasis) -> tuple[Decimal, tuple[YearShare, ...]]:
    shares = _year_shares(period, basis)
    return rounded(Fraction(a_year) * sum(Fraction(share.days, share.of) for share in shares)), shares


def _year_shares(period: Period, basis: DayBasis) -> tuple[YearShare, ...]:
    match basis:
        case DayBasis.FIXED:
            return (YearShare(period.days, 365),)
        case DayBasis.ACTUAL:
            days = sum_by((366 if isleap(part.start.year) else 365, part.days) for part in period.by_year())
            return tuple(YearShare(count, length) for length, count in days.items())
        case _:
            assert_never(basis)


def taxes(lines: Iterable[Line]) -> tuple[Tax, ...]:
    """Computes VAT once for each rate, on the sum of its lines."""
    nets = sum_by((line.vat_rate, line.net) for line in lines)
    return tuple(Tax(rate, net, vat_on(net, rate)) for rate, net in nets.items())
