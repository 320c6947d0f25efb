"""Where the running period is heading, by the calculation that will make its bill. Nothing is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from zaehlwerk.billing.calculation.facts import BillFacts, Precedent, Source, State
from zaehlwerk.billing.calculation.forecast import Forecast, forecast_like
from zaehlwerk.billing.calculation.lines import charged_lines, price_cuts, taxes
from zaehlwerk.billing.calculation.quantity import Quantity, measure
from zaehlwerk.billing.corridor import range_around
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.plans import Planner, draft_plan, expected_year
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period, year_ending
from zaehlwerk.core.rounding import ZERO, rounded
from zaehlwerk.core.workdays import PAYMENT_TERM
from zaehlwerk.documents import letters
from zaehlwerk.ledger.upcoming import Due
from zaehlwerk.metering.models import Register
from zaehlwerk.metering.weighting import weight

# With fewer Abschläge left than this, evening out a whole period would make each of them absurd.
FEWEST_TO_EVEN_OUT = 3


@dataclass(frozen=True, slots=True)
class Outlook:
    """What the running period's bill is expected to say.

    It leaves out bonuses and fees, and uses the last known rates and Brennwert for days that have none yet.
    """

    period: Period
    quantity: Quantity
    gross: Decimal
    installments: Decimal
    """Those demanded and those still to come."""
    read_on: date | None
    """The reading that the pace comes from; None where it is last period's or the expected one."""

    @property
    def result(self) -> Decimal:
        return self.gross - self.installments

    @property
    def is_enough(self) -> bool:
        """Tells whether the Abschläge cover the cost, within the twentieth by which any forecast may err."""
        return self.result * 20 <= self.gross


@dataclass(frozen=True, slots=True)
class Corridor:
    lowest: Decimal
    highest: Decimal
    suggested: Decimal
    first_due: date


class Forecaster:
    """Forecasts one contract's running period and coming year.

    `trial` holds readings that are supposed for today.
    """

    def __init__(
        self, contract: Contract, today: date, trial: Mapping[Register, Decimal] | None = None
    ) -> None:
        self.contract, self.today, self.supplier = contract, today, Supplier.current()
        self.loader = Loader([contract], self.supplier, today)
        self._trial = {(each.meter.number, each.name): value for each, value in (trial or {}).items()}

    @cached_property
    def facts(self) -> BillFacts:
        facts = self.loader.facts(self.contract)
        meters = []
        for meter in facts.meters:
            registers = []
            for register in meter.registers:
                readings = register.readings
                if (value := self._trial.get((meter.number, register.name))) is not None:
                    earlier = (state for state in readings if state.day < self.today)
                    readings = (*earlier, State(self.today, value, Source.CUSTOMER))
                registers.append(replace(register, readings=readings))
            meters.append(replace(meter, registers=tuple(registers)))
        gas = facts.gas
        if gas and (latest := self.loader.latest_calorific_value(self.contract)):
            months = {part.start.replace(day=1): latest for part in facts.period.by_month()}
            gas = replace(gas, calorific_values={**months, **gas.calorific_values})
        return replace(facts, meters=tuple(meters), gas=gas, may_estimate=True)

    @cached_property
    def measured(self) -> Period | None:
        """Returns the days of the running period that readings cover."""
        period = self.facts.period
        latest = [
            max((state.day for state in register.readings), default=date.min)
            for meter in self.facts.meters
            if meter.service_in(Period(period.end, period.end))
            for register in meter.registers
        ]
        end = min(min(latest, default=date.min), period.end)
        return Period(period.start, end) if end >= period.start else None

    @cached_property
    def coming(self) -> list[Due]:
        return Planner([self.contract], self.supplier, self.today).coming(self.contract)

    @cached_property
    def outlook(self) -> Outlook | None:
        """Returns the outlook, or None where the bill itself would need a clerk, as without an opening
        reading.
        """
        if self.contract.is_finished:
            return None
        facts, read_on, weighting = self.facts, None, self.contract.day_weighting
        try:
            # A few days, or a summer without heating, say nothing about a year.
            if (days := self.measured) and 12 * weight(weighting, days) >= weight(
                weighting, year_ending(days.end)
            ):
                so_far, read_on = measure(replace(facts, period=days), set()), days.end
                facts = replace(facts, precedent=Precedent(so_far.annual_kwh, so_far.kwh_by_register))
            quantity, gross = _cost(facts)
        except Obstacle:
            return None
        demanded = sum((advance.demanded for advance in facts.advances), ZERO)
        to_come = sum(due.amount for due in self.coming if due.day <= facts.period.end)
        return Outlook(facts.period, quantity, gross, demanded + to_come, read_on)

    def cost_so_far(self) -> tuple[Quantity, Decimal]:
        return _cost(replace(self.facts, period=self.measured or self.facts.period))

    def year(self, kwh: int | None = None) -> Forecast:
        """Forecasts the coming twelve months, at the present consumption unless another is given."""
        contract, outlook = self.contract, self.outlook
        if outlook is None:
            expecting = Contract.objects.with_parties().get(pk=contract.pk)
            expecting.expected_kwh = contract.expected_kwh if kwh is None else kwh
            return expected_year(expecting, self.loader)
        return forecast_like(
            outlook.quantity,
            self.facts.pricing,
            max(self.today, contract.supply_start),
            outlook.quantity.annual_kwh if kwh is None else kwh,
        )

    def corridor(self, current: Decimal) -> Corridor:
        """Returns the range in which a customer may set the Abschlag.

        It lies around what a year costs, so that it cannot be lowered step by step. A Vorauszahlung is the
        supplier's to lower. Under dunning the Abschlag stays, since the threshold of a cut depends on it.
        """
        contract, supplier, steady = self.contract, self.supplier, self.year().installment
        received_on = letters.expected_receipt(contract, supplier, self.today)
        first_due = draft_plan(contract, current, received_on + PAYMENT_TERM, self.today).first_due
        if contract.dunning_stage:
            return Corridor(current, current, current, first_due)
        usual = range_around(steady, supplier)
        lowest, highest = min(current, usual.lowest), max(current, usual.highest)
        lowest, suggested = current if contract.prepays_since else lowest, steady
        if outlook := self.outlook:
            left = [due.amount for due in self.coming if first_due <= due.day <= outlook.period.end]
            if len(left) >= FEWEST_TO_EVEN_OUT:
                suggested = rounded((outlook.result + sum(left)) / len(left), 0)
        return Corridor(lowest, highest, min(max(suggested, lowest), highest), first_due)


def _cost(facts: BillFacts) -> tuple[Quantity, Decimal]:
    quantity = measure(facts, price_cuts(facts.pricing, facts.period))
    by_rate = taxes(charged_lines(facts.pricing, quantity.slices, quantity.annual_kwh))
    return quantity, sum((tax.net + tax.vat for tax in by_rate), ZERO)
