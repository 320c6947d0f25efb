from dataclasses import dataclass, replace
from decimal import Decimal

from zaehlwerk.billing.calculation import components
from zaehlwerk.billing.calculation.bonuses import bonus_lines
from zaehlwerk.billing.calculation.facts import BilledPeriod, BillFacts, Precedent, Source, YearBasis
from zaehlwerk.billing.calculation.forecast import Forecast, forecast
from zaehlwerk.billing.calculation.lines import (
    Line,
    Tax,
    price_cuts,
    require_rates,
    taxes,
    vat_rate,
)
from zaehlwerk.billing.calculation.provisional import ProvisionalRate, provisional_rates
from zaehlwerk.billing.calculation.quantity import Quantity, measure
from zaehlwerk.billing.calculation.registers import joint_shares, serving_on
from zaehlwerk.billing.calculation.true_up import (
    TrueUp,
    band_kwh,
    included_adjustments,
    supply_lines,
    true_up,
)
from zaehlwerk.billing.calculation.year import billed_year
from zaehlwerk.core import german
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import DAY
from zaehlwerk.core.rounding import ZERO, vat_within
from zaehlwerk.core.vocabulary import BillKind


@dataclass(frozen=True, slots=True)
class Calculation:
    quantity: Quantity
    lines: tuple[Line, ...]
    taxes: tuple[Tax, ...]
    net: Decimal
    vat: Decimal
    gross: Decimal
    demanded: Decimal
    paid: Decimal
    paid_taxes: tuple[Tax, ...]
    included: tuple[Line, ...]
    supplier_share: Decimal
    emissions: tuple[components.Emission, ...]
    relief: components.Relief | None
    forecast: Forecast | None
    objections: tuple[str, ...]
    """Why a clerk should look at the bill before it is posted."""
    true_up: TrueUp | None = None
    next_year: Precedent | None = None
    """The consumption to expect from now on; None on a Schlussrechnung."""
    provisional_rates: tuple[ProvisionalRate, ...] = ()

    @property
    def estimated(self) -> bool:
        return self.quantity.basis is not None and self.quantity.basis.source is Source.ESTIMATED


def calculate(facts: BillFacts) -> Calculation:
    """Calculates a contract's bill for one period.

    Raises `ReadingAwaited` while the customer still has time to report a reading, and `Obstacle` for anything
    that needs a clerk.
    """
    pricing = facts.pricing
    quantity = measure(facts, price_cuts(pricing, facts.period))
    if not facts.is_forecast:
        require_rates(pricing, facts.period)
    settled = true_up(facts, quantity)
    supply = supply_lines(pricing, quantity, settled)
    # A true-up belongs to earlier days, whose VAT rate a bonus does not follow.
    own_supply = [line for line in supply if line.period.start in facts.period]
    lines = (*supply, *bonus_lines(facts, own_supply), *_fee_lines(facts))
    by_rate = taxes(lines)
    net, vat = sum((tax.net for tax in by_rate), ZERO), sum((tax.vat for tax in by_rate), ZERO)
    demanded = sum((advance.demanded for advance in facts.advances), ZERO)
    included = [
        *components.included_lines(pricing, replace(quantity, annual_kwh=band_kwh(quantity, settled))),
        *included_adjustments(facts, settled),
    ]
    next_year = _next_year(facts, quantity)
    return Calculation(
        quantity=quantity,
        lines=lines,
        taxes=by_rate,
        net=net,
        vat=vat,
        gross=net + vat,
        demanded=demanded,
        paid=sum((advance.received for advance in facts.advances), ZERO),
        paid_taxes=_paid_taxes(facts),
        included=tuple(included),
        supplier_share=sum((line.net for line in supply if not line.levy), ZERO)
        - sum(line.net for line in included),
        emissions=tuple(components.emissions(pricing, quantity)) if facts.gas else (),
        relief=components.storage_levy_relief(pricing, quantity) if facts.gas else None,
        forecast=_forecast(facts, quantity, next_year),
        true_up=settled,
        next_year=next_year,
        provisional_rates=provisional_rates(pricing, facts.period),
        objections=_objections(facts, quantity.annual_kwh, net + vat - demanded),
    )


def _fee_lines(facts: BillFacts) -> list[Line]:
    fee, period = facts.pricing.on(facts.period.end).product.interim_fee, facts.period
    if facts.kind is not BillKind.INTERIM or fee is None:
        return []
    rate = vat_rate(facts.pricing, period.end, period.end) if fee.taxed else Decimal(0)
    return [Line(period, fee.name, fee.net, fee.net, rate)]


def _paid_taxes(facts: BillFacts) -> tuple[Tax, ...]:
    """Returns the VAT within the Abschläge received, which the bill must deduct (§ 14(5) UStG)."""
    paid = [advance for advance in facts.advances if advance.received]
    gross = sum_by((advance.vat_rate, advance.received) for advance in paid)
    vat = sum_by((advance.vat_rate, vat_within(advance.received, advance.vat_rate)) for advance in paid)
    return tuple(Tax(rate, gross[rate] - vat[rate], vat[rate]) for rate in gross)


def _next_year(facts: BillFacts, quantity: Quantity) -> Precedent | None:
    if facts.kind is BillKind.FINAL:
        return None
    history = [*facts.history, BilledPeriod(facts.period, quantity.kwh_by_register)]
    if billed := billed_year(history, facts.pricing.weighting):
        return billed
    shares = joint_shares(serving_on(facts.period.end, facts.meters), facts.meters, quantity.kwh_by_register)
    return Precedent(facts.expected_kwh, shares, YearBasis.EXPECTED)


def _forecast(facts: BillFacts, quantity: Quantity, year: Precedent | None) -> Forecast | None:
    if year is None or not facts.pays_installments:
        return None
    last = quantity.slices[-1]
    shares = {name: year.kwh_by_register.get(name, 0) for name in last.kwh}
    return forecast(facts.pricing, facts.period.end + DAY, year.annual_kwh, last.metering, shares)


def _objections(facts: BillFacts, annual_kwh: int, to_settle: Decimal) -> tuple[str, ...]:
    limits, found = facts.limits, []
    if facts.is_overlong:
        found.append(
            f"Der Zeitraum von {german.number(facts.period.days)} Tagen ist weit länger als der Turnus "
            "(§ 40b Abs. 1 EnWG). Hat das Altsystem einen Teil schon abgerechnet, bitte unter "
            "„Übernahme berichtigen“ das Datum „Abgerechnet bis“ eintragen."
        )
    if not limits.allow(annual_kwh, facts.expected_kwh):
        found.append(
            f"Der Jahresverbrauch von {german.number(annual_kwh)} kWh liegt weit "
            f"{'über' if annual_kwh > facts.expected_kwh else 'unter'} "
            f"den erwarteten {german.number(facts.expected_kwh)} kWh."
        )
    if abs(to_settle) > limits.max_balance:
        found.append(
            f"{'Die Nachzahlung' if to_settle > 0 else 'Das Guthaben'} von {german.euro(abs(to_settle))} "
            f"übersteigt die Prüfgrenze von {german.euro(limits.max_balance)}."
        )
    return tuple(found)
