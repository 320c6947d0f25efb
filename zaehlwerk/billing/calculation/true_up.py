"""The last bill of a supply year settles the Preisstufe that its interim bills could only assume."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import BillFacts, InterimBill, Pricing, Slice
from zaehlwerk.billing.calculation.lines import Line, charged_lines, priced, rules_for
from zaehlwerk.billing.calculation.quantity import Quantity, annualised
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind


@dataclass(frozen=True, slots=True)
class Repricing:
    """The lines of an interim bill that the year's Preisstufe replaces, and those that replace them."""

    number: str
    period: Period
    billed: tuple[Line, ...]
    owed: tuple[Line, ...]
    difference: Decimal


@dataclass(frozen=True, slots=True)
class TrueUp:
    period: Period
    kwh: int
    annual_kwh: int
    """It selects the Preisstufe of this bill and of the interim bills before it."""
    repricings: tuple[Repricing, ...]


def true_up(facts: BillFacts, quantity: Quantity) -> TrueUp | None:
    """Returns None without interim bills to settle, or if no price depends on the annual consumption."""
    if facts.kind is BillKind.INTERIM or not facts.interim_bills:
        return None
    slices = [*(part for bill in facts.interim_bills for part in bill.slices), *quantity.slices]
    if not any(_has_bands(facts.pricing, part) for part in slices):
        return None
    period = Period(slices[0].period.start, facts.period.end)
    kwh = sum(sum(part.kwh.values()) for part in slices)
    annual_kwh = annualised(kwh, period, facts.pricing.weighting)
    repricings = [_reprice(facts.pricing, bill, annual_kwh) for bill in facts.interim_bills]
    return TrueUp(period, kwh, annual_kwh, tuple(each for each in repricings if each.billed or each.owed))


def band_kwh(quantity: Quantity, settled: TrueUp | None) -> int:
    """Returns the annual consumption that selects a bill's Preisstufe."""
    return settled.annual_kwh if settled else quantity.annual_kwh


def supply_lines(pricing: Pricing, quantity: Quantity, settled: TrueUp | None) -> list[Line]:
    """Returns the lines for the period's supply, and one for each repriced interim bill and VAT rate."""
    lines = charged_lines(pricing, quantity.slices, band_kwh(quantity, settled))
    for each in settled.repricings if settled else ():
        # § 17(1) UStG: the difference is taxed at the rate of the supply that it corrects.
        by_rate = sum_by((line.vat_rate, line.net) for line in (*each.owed, *map(_taken_back, each.billed)))
        name = f"Ausgleich der Preisstufe zu Rechnung {each.number}"
        lines += [Line(each.period, name, net, net, rate) for rate, net in by_rate.items() if net]
    return lines


def included_adjustments(facts: BillFacts, settled: TrueUp | None) -> Iterator[Line]:
    """Yields the changes to the interim bills' itemised prices, such as the Konzessionsabgabe."""
    if settled is None:
        return
    for bill in facts.interim_bills:
        before = _included(facts.pricing, bill.slices, bill.annual_kwh)
        after = _included(facts.pricing, bill.slices, settled.annual_kwh)
        yield from (_taken_back(line) for line in before if line not in after)
        yield from (line for line in after if line not in before)


def _has_bands(pricing: Pricing, part: Slice) -> bool:
    price_list = pricing.on(part.period.start).product.prices_on(part.period.start)
    rules = price_list.prices if price_list else ()
    return any(
        (rule.from_kwh or rule.to_kwh is not None) and rule.meter in (None, part.metering.kind)
        for rule in rules
    )


def _reprice(pricing: Pricing, bill: InterimBill, annual_kwh: int) -> Repricing:
    before = charged_lines(pricing, bill.slices, bill.annual_kwh)
    after = charged_lines(pricing, bill.slices, annual_kwh)
    billed = tuple(line for line in before if line not in after)
    owed = tuple(line for line in after if line not in before)
    difference = sum((line.net for line in owed), ZERO) - sum(line.net for line in billed)
    period = Period(bill.slices[0].period.start, bill.slices[-1].period.end)
    return Repricing(bill.number, period, billed, owed, difference)


def _included(pricing: Pricing, slices: Sequence[Slice], annual_kwh: int) -> list[Line]:
    lines = []
    for part in slices:
        of_the_day = pricing.on(part.period.start)
        rules = [rule for rule in rules_for(of_the_day, part, annual_kwh) if rule.included]
        lines += priced(of_the_day, part, rules, ZERO)
    return lines


def _taken_back(line: Line) -> Line:
    if line.kwh is None:
        return replace(line, price=-line.price, net=-line.net)
    return replace(line, kwh=-line.kwh, net=-line.net)
