"""Calculates a period that another system has billed, and finds out why its amount may differ."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from zaehlwerk.billing.calculation.bill import Calculation, calculate
from zaehlwerk.billing.calculation.facts import BillFacts, MeterFacts, RegisterFacts, Source, State
from zaehlwerk.billing.calculation.quantity import ReadingAwaited
from zaehlwerk.billing.calculation.registers import joint_shares, serving_on
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import DAY, EARLIEST, Period
from zaehlwerk.core.rounding import ZERO, rounded, split, vat_on
from zaehlwerk.core.vocabulary import DayBasis, Reason, VatMethod, Weighting
from zaehlwerk.tariffs.prices import Product

# Two systems that round their lines differently end up this far apart.
ROUNDING = Decimal("0.05")
_VAT_RATES = (Decimal(19), Decimal(16), Decimal(7))


def recalculate(facts: BillFacts, their_kwh: int) -> tuple[BillFacts, Calculation]:
    """Calculates from our readings, or with their kWh if those do not cover the period."""
    try:
        return facts, calculate(replace(facts, may_estimate=False))
    except (ReadingAwaited, Obstacle):
        # An obstacle that is not about the quantity comes up again.
        facts = with_quantity(facts, their_kwh)
        return facts, calculate(facts)


def with_quantity(facts: BillFacts, kwh: int) -> BillFacts:
    """Returns the facts with one meter that has counted just these kWh."""
    period, serving = facts.period, serving_on(facts.period.end, facts.meters)
    if not serving:
        raise Obstacle(Reason.MISSING_METER, f"Am {german.day(period.end)} hing dort kein Zähler.")
    shares = joint_shares(serving, facts.meters, {})
    registers = tuple(
        RegisterFacts(
            name,
            (
                State(period.start - DAY, ZERO, Source.OPERATOR),
                State(period.end, Decimal(part), Source.OPERATOR),
            ),
        )
        for name, part in zip(shares, split(kwh, list(shares.values())), strict=True)
    )
    meter = MeterFacts(serving[0].number, registers, serving[0].metering, digits=len(str(kwh)) + 1)
    return replace(facts, meters=(meter,), gas=None)


def likely_cause(
    facts: BillFacts, ours: Calculation, their_kwh: int, their_gross: Decimal, products: Sequence[Product]
) -> str:
    """Says which one change to our calculation gives their amount. `products` are the tariffs as listed."""
    if ours.quantity.kwh != their_kwh:
        counted = (
            f"Das Altsystem rechnet {german.number(their_kwh)} kWh, die Zählerstände ergeben "
            f"{german.number(ours.quantity.kwh)} kWh"
        )
        is_all = _is_close(_gross(with_quantity(facts, their_kwh)), their_gross)
        return f"Menge: {counted}{'' if is_all else '. Das erklärt nicht den ganzen Unterschied'}"
    if _is_close(ours.gross, their_gross):
        return "Rundung: wenige Cent"
    for gross, cause in _other_sums(ours):
        if _is_close(gross, their_gross):
            return cause
    for changed, cause in _other_facts(facts, their_kwh, products):
        if _is_close(_gross(changed), their_gross):
            return cause
    net = (their_gross - ours.gross) * ours.net / ours.gross if ours.gross else their_gross
    a_year = f"{german.euro(rounded(net * 365 / facts.period.days))} im Jahr"
    a_kwh = f"{german.number(rounded(net * 100 / their_kwh, 3))} ct/kWh oder " if their_kwh else ""
    return f"Anderer Preis: Der Unterschied entspricht netto {a_kwh}{a_year}"


def _is_close(gross: Decimal | None, their_gross: Decimal) -> bool:
    return gross is not None and abs(gross - their_gross) <= ROUNDING


def _gross(facts: BillFacts) -> Decimal | None:
    try:
        return calculate(facts).gross
    except (Obstacle, ReadingAwaited):
        return None


def _other_sums(ours: Calculation) -> Iterator[tuple[Decimal, str]]:
    yield ours.net, "Umsatzsteuer: Der Betrag des Altsystems ist netto"
    for rate in _VAT_RATES:
        yield ours.net + vat_on(ours.net, rate), f"Umsatzsteuer: Das Altsystem rechnet durchgehend {rate} %"
    by_name = sum_by((line.name, line.net + vat_on(line.net, line.vat_rate)) for line in ours.lines)
    for name, gross in by_name.items():
        yield ours.gross - gross, f"Position fehlt im Altsystem: {name}"
        yield ours.gross + gross, f"Position steht im Altsystem doppelt: {name}"


def _other_facts(facts: BillFacts, kwh: int, products: Sequence[Product]) -> Iterator[tuple[BillFacts, str]]:
    pricing, period = facts.pricing, facts.period

    def under(product: Product) -> BillFacts:
        return replace(facts, pricing=replace(pricing, product=product, others=()))

    for listed in (each for each in products if each.name == pricing.product.name):
        as_listed = replace(pricing.product, price_lists=listed.price_lists)
        yield under(as_listed), "Preisgarantie: Das Altsystem rechnet mit den jeweiligen Preisen des Tarifs"
        for prices in reversed(listed.price_lists):
            throughout = replace(as_listed, price_lists=(replace(prices, valid_from=EARLIEST),))
            yield (
                under(throughout),
                f"Preisstand: Das Altsystem rechnet durchgehend mit dem vom {german.day(prices.valid_from)}. "
                "Gilt eine Garantie?",
            )
    for weighting in Weighting:
        yield (
            replace(facts, pricing=replace(pricing, weighting=weighting)),
            f"Gewichtung: Das Altsystem teilt die Menge so auf: {weighting.label}",
        )
    for basis in DayBasis:
        yield under(replace(pricing.product, day_basis=basis)), f"Tageszählung: {basis.label}"
    for method in VatMethod:
        yield replace(facts, pricing=replace(pricing, vat_method=method)), f"Umsatzsteuer: {method.label}"
    for start, words in ((period.start - DAY, "mehr"), (min(period.start + DAY, period.end), "weniger")):
        yield (
            with_quantity(replace(facts, period=Period(start, period.end)), kwh),
            f"Tageszählung: Das Altsystem rechnet einen Tag {words}",
        )
    for other in products:
        if other.commodity is pricing.product.commodity and other.name != pricing.product.name:
            yield under(other), f"Anderer Tarif: Der Betrag passt zu „{other.name}“"
