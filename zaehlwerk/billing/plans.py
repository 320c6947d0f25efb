"""Setting a contract's Abschlag."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, F, OuterRef

from zaehlwerk.billing.announcements import announce_installments
from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.billing.calculation.forecast import Forecast, forecast
from zaehlwerk.billing.calculation.registers import joint_shares, serving_on
from zaehlwerk.billing.letter_contents import InstallmentPlanLetter
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.billing.schedule import due_dates
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import months_from
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.core.workdays import PAYMENT_TERM
from zaehlwerk.documents import letters
from zaehlwerk.ledger.clocks import payable_on
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Due, Upcoming
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.takeovers.installments import months_demanded_by_old_system


def draft_plan(contract: Contract, amount: Decimal, earliest: date, today: date) -> InstallmentPlan:
    terms = contract.terms_in_force
    # § 41b(3) EnWG: nothing is due before supply begins.
    first_due = next(
        due_dates(
            max(earliest, contract.supply_start),
            1 if contract.prepays_since else contract.due_day or terms.due_day,
            terms.installments,
        )
    )
    return InstallmentPlan(
        contract=contract,
        date=today,
        installment=amount,
        per_year=terms.installments,
        first_due=first_due,
        next_due=first_due,
    )


class Planner:
    """The running plans of some contracts, replaced in memory and saved in bulk."""

    def __init__(self, contracts: Sequence[Contract], supplier: Supplier, today: date) -> None:
        self.supplier, self.today = supplier, today
        by_id = {contract.pk: contract for contract in contracts}
        plans = InstallmentPlan.objects.filter(contract__among=by_id).order_by("pk")
        current = (plans.running() | plans.filter(replaced_from=None)).annotate(
            received=F("notice__received_on")
        )
        self._plans: dict[int, list[InstallmentPlan]] = grouped(current, lambda plan: plan.contract_id)
        self._received_on = {plan.pk: plan.received for plan in current}
        for contract_id, running in self._plans.items():
            for plan in running:
                plan.contract = by_id[contract_id]
        self._demanded = months_demanded_by_old_system(by_id)
        self._new: list[InstallmentPlan] = []
        self._ended: list[InstallmentPlan] = []

    def replace(self, contract: Contract, amount: Decimal, not_before: date = date.min) -> InstallmentPlan:
        """Replaces the contract's plan.

        The new amount is first due two weeks after its notice arrives; the old one runs until then.
        """
        received = letters.expected_receipt(contract, self.supplier, self.today)
        plan = draft_plan(contract, amount, max(received + PAYMENT_TERM, not_before), self.today)
        self.end(contract, plan.first_due)
        self._plans[contract.pk].append(plan)
        self._new.append(plan)
        return plan

    def end(
        self, contract: Contract, first_day_without: date, except_for: InstallmentPlan | None = None
    ) -> None:
        for plan in self._plans[contract.pk]:
            if plan is not except_for and first_day_without < (plan.replaced_from or date.max):
                plan.replaced_from = first_day_without
                self._ended.append(plan)

    def coming(self, contract: Contract) -> list[Due]:
        """Returns the Abschläge not yet raised, up to a year into the newest plan."""
        plans = self._plans[contract.pk]
        until = months_from(plans[-1].first_due, 12).end if plans else self.today
        return [
            Due(day, amount, self._postponement(plan, day))
            for plan in plans
            if (amount := plan.amount)
            for day in plan.coming(until)
            if (contract.pk, day.replace(day=1)) not in self._demanded
        ]

    def _postponement(self, plan: InstallmentPlan, day: date) -> date | None:
        if (received_on := self._received_on.get(plan.pk)) is None:
            return None
        payable = payable_on(day, received_on, plan.contract.land(self.supplier))
        return payable if payable > day else None

    def save(self) -> None:
        update_rows(self._ended, "replaced_from")
        insert_rows(self._new)


def without_plan(today: date) -> ContractQuerySet:
    current = InstallmentPlan.objects.filter(contract=OuterRef("pk"), replaced_from=None)
    return (
        Contract.objects.supplied_from(today).exclude(interval_months=cycle.MONTHLY).filter(~Exists(current))
    )


@transaction.atomic
def set_first_plans(contract_ids: Collection[int], today: date) -> Outcome:
    """Gives contracts without a plan the Abschlag that their expected consumption calls for."""
    locked = list(Contract.objects.lock(contract_ids).values_list("pk", flat=True))
    contracts = list(without_plan(today).filter(pk__among=locked).with_parties())
    supplier, outcome, amounts = Supplier.current(), Outcome(), []
    loader = Loader(contracts, supplier, today)
    for contract in contracts:
        try:
            expected = expected_year(contract, loader)
        except Obstacle as obstacle:
            outcome.obstacles[contract.pk] = obstacle
        else:
            amounts.append((contract, expected.installment, expected))
    announce(amounts, supplier, today)
    outcome.counts["Abschlagspläne"] = len(amounts)
    return outcome


@transaction.atomic
def change_installment(contract_id: int, amount: Decimal, today: date) -> InstallmentPlan:
    contract = Contract.objects.lock([contract_id]).with_parties().get()
    if contract.interval_months == cycle.MONTHLY:
        raise Refusal("Bei monatlicher Abrechnung gibt es keine Abschläge.")
    [plan] = announce([(contract, amount, None)], Supplier.current(), today)
    if contract.supply_end and contract.supply_end < plan.first_due:
        raise Refusal("Die Lieferung endet, bevor ein neuer Abschlag fällig werden könnte.")
    return plan


def expected_year(
    contract: Contract, loader: Loader, start: date = date.min, pricing: Pricing | None = None
) -> Forecast:
    start = max(loader.today, contract.supply_start, start)
    meters = loader.meters(contract)
    if serving := serving_on(start, meters):
        registers = joint_shares(serving, meters, {})
        return forecast(
            pricing or loader.pricing(contract), start, contract.expected_kwh, serving[0].metering, registers
        )
    raise Obstacle(Reason.MISSING_METER, "Ohne Zähler mit Zählwerk lässt sich der Abschlag nicht berechnen.")


def announce(
    amounts: Sequence[tuple[Contract, Decimal, Forecast | None]], supplier: Supplier, today: date
) -> list[InstallmentPlan]:
    """Creates new plans for locked contracts, each with its letter."""
    contracts = [contract for contract, _, _ in amounts]
    planner, debits = Planner(contracts, supplier, today), debit_notices(contracts, today)
    plans = [planner.replace(contract, amount) for contract, amount, _ in amounts]
    items = OpenItems([contract.pk for contract in contracts], today)
    dues = announce_installments(contracts, Upcoming(contracts, supplier, items, planner.coming))
    for plan, (contract, amount, expected) in zip(plans, amounts, strict=True):
        content = InstallmentPlanLetter(
            tariff=contract.tariff.name,
            plan={"amount": amount, "first_due": plan.first_due, "dues": dues[contract.pk]},
            forecast=expected,
            debit=debits.get(contract.pk),
        )
        plan.notice = content.write("Ihr Abschlagsplan", contract, supplier, today)
    insert_rows([plan.notice for plan in plans if plan.notice])
    planner.save()
    return plans
