"""Fetches the facts of a chunk of accounts, in a fixed number of queries."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import F

from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.billing.plans import expected_year
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.period import months_from
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Commodity, Supply
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Channel, Document
from zaehlwerk.dunning import granted_time
from zaehlwerk.dunning.law.facts import BlockKind, Debt, Facts, Letter, Nature, Policy, Progress, Stage
from zaehlwerk.dunning.models import Block, Case
from zaehlwerk.ledger.kinds import ANCILLARY, EntryKind
from zaehlwerk.ledger.open_items import Claim, OpenItems
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.payments.bank.waiting import waiting_transfers
from zaehlwerk.takeovers.models import OldItem


class FactsLoader:
    """Builds the `Facts` of each account. Load the contracts `with_parties`."""

    def __init__(self, contracts: Sequence[Contract], items: OpenItems) -> None:
        self.contracts, self.items, self.today, self.supplier = (
            contracts,
            items,
            items.today,
            Supplier.current(),
        )
        cases = Case.objects.filter(contract__in=contracts).order_by("pk")
        self.earlier_cases = grouped(cases.exclude(closed_on=None), lambda case: case.contract_id)
        self.cases = {case.contract_id: case for case in cases.open()}
        every_case = [*self.cases.values(), *(case for same in self.earlier_cases.values() for case in same)]
        letter_ids = {getattr(case, f"{name}_id") for case in every_case for name in Case.LETTERS}
        rows = Document.objects.filter(pk__in=letter_ids - {None}).values_list(
            "pk", "date", "sent_on", "received_on", "content__named_day"
        )
        self._letters = {
            pk: Letter(written, sent, received, named and date.fromisoformat(named))
            for pk, written, sent, received, named in rows
        }
        self.blocks = grouped(
            Block.objects.holding_on(self.today).filter(contract__in=contracts), lambda each: each.contract_id
        )
        self.debits = debit_notices(contracts, self.today)
        self._extensions = granted_time.extensions(contracts, self.supplier, self.today)
        reminded = OldItem.objects.filter(
            contract__in=contracts, reminded_on__isnull=False, entry__open__gt=0
        )
        self._reminded_before = grouped(
            reminded.values_list("contract", "reminded_on", "entry"), lambda row: row[0]
        )
        self._waiting_transfers = waiting_transfers(contracts)
        plans = InstallmentPlan.objects.filter(contract__in=contracts).exclude(
            replaced_from__lte=self.today.replace(day=1)
        )
        begun = plans.exclude(replaced_from__lte=F("first_due")).order_by("first_due", "pk")
        self._plans = grouped(begun, lambda plan: plan.contract_id)

    @cached_property
    def loader(self) -> Loader:
        return Loader(self.contracts, self.supplier, self.today)

    def facts(self, contract: Contract) -> Facts:
        supplier, tariff, claims = self.supplier, contract.tariff, self.items.claims(contract.pk)
        installment, case = self._installment(contract), self.cases.get(contract.pk)
        reminded = [
            each.reminder_id for each in (*self.earlier_cases[contract.pk], case) if each and each.reminder_id
        ]
        old_reminders = self._old_reminders(contract)
        return Facts(
            land=contract.land(supplier),
            supply=Supply(tariff.supply),
            commodity=Commodity(tariff.commodity),
            household=contract.household,
            policy=Policy(
                supplier.postal_days,
                supplier.grace_days,
                supplier.minimum_eur.amount,
                supplier.deadline_days,
                supplier.interval_days,
                tariff.threat_with_reminder,
                tariff.threat_weeks,
                tariff.cut_minimum_eur,
                tariff.cut_installments,
                tariff.cut_notice_workdays,
            ),
            debts=tuple(
                self._debt(contract, claim, claim.payable_on) for claim in claims if claim.payable_on
            ),
            credit=-sum_of(credit.open for credit in self.items.credits(contract.pk)),
            installment=installment,
            annual_bill=None if installment else self._annual_bill(contract),
            supply_end=contract.supply_end,
            blocks=tuple(dict.fromkeys(BlockKind(block.kind) for block in self.blocks[contract.pk])),
            debit_under_way=any(claim.entry.collecting for claim in claims),
            last_reminder=self._letters[reminded[-1]] if reminded else next(reversed(old_reminders), None),
            progress=self._progress(case, claims, old_reminders) if case else Progress(),
            waiting_transfer=str(self._waiting_transfers.get(contract.pk, "")),
        )

    def _debt(self, contract: Contract, claim: Claim, payable_on: date) -> Debt:
        entry = claim.entry
        if entry.kind in ANCILLARY:
            # Each item of the old system has a Beleg, so there only VAT shows that it was a service.
            is_service = entry.vat_rate if entry.is_taken_over else entry.reference
            nature = Nature.SERVICE if is_service else Nature.ANCILLARY
        else:
            nature = Nature.SERVICE if entry.kind == EntryKind.DEPOSIT else Nature.PRINCIPAL
        # A date printed on a bill brings default only under § 17 GVV.
        under_gvv = entry.kind == EntryKind.INVOICE and contract.tariff.supply != Supply.SPECIAL
        by_calendar = under_gvv or entry.kind == EntryKind.INSTALLMENT or claim.arrangement is not None
        # Under a mandate, it is the supplier who must fetch the money.
        is_fetched = contract.pk in self.debits and claim.is_collectible
        left_out = claim.remark or ("wird per Lastschrift eingezogen" if is_fetched else "")
        granted = granted_time.granted_until(claim, self._extensions.get(contract.pk, ()))
        taken_over_on = entry.date if entry.is_taken_over else None
        return Debt(
            claim.label,
            claim.amount,
            payable_on,
            nature,
            by_calendar,
            left_out,
            entry.pk,
            granted,
            taken_over_on,
        )

    def _old_reminders(self, contract: Contract) -> list[Letter]:
        """Returns the old system's Mahnungen of items that are still open, oldest first."""
        by_day: dict[Any, list[Any]] = grouped(self._reminded_before[contract.pk], lambda row: row[1])
        return [
            Letter(
                written_on=day,
                sent_on=day,
                received_on=letters.receipt(contract, self.supplier, day, Channel.POST),
                entry_ids=frozenset(entry_id for *_, entry_id in by_day[day]),
            )
            for day in sorted(by_day)
        ]

    def _installment(self, contract: Contract) -> Decimal | None:
        """Returns the Abschlag of this month's plan, or between two plans that of the coming one."""
        plans, month = self._plans[contract.pk], months_from(self.today.replace(day=1), 1)
        current = [plan for plan in plans if plan.first_due <= month.end][-1:] or plans[:1]
        return current[0].amount if current else None

    def _annual_bill(self, contract: Contract) -> Decimal | None:
        try:
            return expected_year(contract, self.loader).gross
        except Obstacle:
            return None

    def _progress(self, case: Case, claims: list[Claim], old_reminders: list[Letter]) -> Progress:
        letter = {name: self._letters.get(getattr(case, f"{name}_id")) for name in Case.LETTERS}
        rates = (
            claim.amount
            for claim in claims
            if claim.arrangement and claim.arrangement.pk == case.agreement_id
        )
        costs = (
            claim.amount
            for claim in claims
            if claim.entry.pk in (case.cut_fee_id, case.restore_fee_id) and not claim.arrangement
        )
        return Progress(
            stage=Stage(case.stage),
            reminders=(*old_reminders, *filter(None, (letter["earlier_reminder"], letter["reminder"]))),
            reminder_count=case.reminder_count,
            threat=letter["threat"],
            announcement=letter["announcement"],
            offer=letter["offer"],
            welfare_notice=letter["welfare_notice"],
            order=letter["order"],
            offer_requested_on=case.offer_requested_on,
            consent_on=case.consent_on,
            agreement_rest=sum(rates, ZERO) if case.agreement_id else None,
            days_under_agreement=case.days_under_agreement,
            agreement_broken=case.agreement_broken,
            for_theft=case.for_theft,
            cut_costs_open=sum(costs, ZERO),
        )
