"""Carries decisions out on a chunk of locked accounts, and saves what follows in bulk."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from typing import Any, assert_never

from django.db.models import Q, QuerySet

from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core import german
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.workdays import workday_from
from zaehlwerk.documents.contents import ListedItem, Message
from zaehlwerk.documents.models import Channel, Document, LetterKind
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law import interest
from zaehlwerk.dunning.law.conditions import Condition
from zaehlwerk.dunning.law.decision import Decision, Step
from zaehlwerk.dunning.law.facts import Facts, Stage
from zaehlwerk.dunning.letter_contents import AgreementEnded
from zaehlwerk.dunning.models import Case, Restoration
from zaehlwerk.dunning.notices import DunningLetters
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import fee_of, post_fee
from zaehlwerk.ledger.kinds import ANCILLARY, ArrangementKind, EntryKind
from zaehlwerk.ledger.models import Arrangement, Entry
from zaehlwerk.tariffs.models import FeeKind

# The letters that no longer count once a case is back at a stage.
_VOID_AT: dict[Stage, tuple[str, ...]] = {
    Stage.ANNOUNCED: ("order",),
    Stage.THREATENED: ("order", "announcement"),
    Stage.AGREEMENT: ("order", "announcement", "offer", "termination_threat"),
    Stage.REMINDED: ("order", "announcement", "offer", "termination_threat", "welfare_notice", "threat"),
}


class StepExecutor:
    """Takes dunning steps on locked accounts. Use it within a transaction."""

    def __init__(self, contract_ids: Collection[int], today: date) -> None:
        self.today, self.books = today, Books(contract_ids, today)
        self.contracts = list(Contract.objects.filter(pk__in=contract_ids).with_parties().order_by("pk"))
        for contract in self.contracts:
            self.books.settle(contract.pk)
        self.facts_loader = FactsLoader(self.contracts, self.books)
        self.notices, self.cases = DunningLetters(self.facts_loader), self.facts_loader.cases
        self._letters: list[Document] = []
        self._events: list[Event] = []

    def send(self, letter: Document) -> Document:
        self._letters.append(letter)
        return letter

    def log(self, contract: Contract, text: str, reasons: Iterable[Condition] = ()) -> None:
        self._events.append(event(contract.pk, self.today, "\n".join([text, *map(str, reasons)])))

    def case_of(self, contract: Contract) -> Case:
        if contract.pk not in self.cases:
            paid_up_to = [
                each.interest_until
                for each in self.facts_loader.earlier_cases[contract.pk]
                if each.interest_until
            ]
            self.cases[contract.pk] = Case(
                contract=contract,
                stage=Stage.REMINDED,
                opened_on=self.today,
                interest_until=max(paid_up_to, default=None),
            )
        return self.cases[contract.pk]

    def save(self) -> None:
        self._save_letters()
        self.books.save()
        cases = list(self.cases.values())
        update_rows(
            [case for case in cases if case.pk], *(field.name for field in Case._meta.concrete_fields[1:])
        )
        Case.objects.bulk_create([case for case in cases if not case.pk])
        Event.objects.bulk_create(self._events)

    def _save_letters(self) -> None:
        insert_rows(self._letters)
        self._letters = []

    def _reverse(self, entries: list[Entry], text: str) -> None:
        if entries:
            # Reversing saves the books, whose new fees point to these letters.
            self._save_letters()
            self.books.reverse(entries, EntryKind.REVERSAL, text)
            self.books.settle(entries[0].contract_id)

    def take(self, contract: Contract, facts: Facts, decision: Decision) -> None:
        case, reasons = self.case_of(contract), decision.conditions
        match decision.step:
            case Step.REMIND:
                self._remind(contract, case, facts, decision)
            case Step.THREATEN:
                self._threaten(contract, case, facts, decision)
            case Step.ANNOUNCE:
                self._announce(contract, case, facts, decision)
            case Step.OFFER:
                case.offer = self.send(self.notices.offer(contract, facts, decision))
            case Step.INFORM_WELFARE:
                case.welfare_notice = self.send(
                    self.notices.welfare_notice(contract, decision.cut_on, consented=True)
                )
            case Step.BREAK_AGREEMENT:
                self._break_agreement(contract, case)
            case Step.STEP_BACK:
                assert decision.back_to
                self.step_back(contract, case, decision.back_to)
            case Step.RESTORE:
                self.restore(contract, case)
            case Step.CLOSE:
                self._withdraw(case, "reminder")
                self._withdraw(case, "termination_threat")
                case.closed_on = self.today
            case Step.NOTHING | Step.APPROVE | Step.AWAIT_CUT:
                raise ValueError(f"{decision.step} is no step that the run takes")
            case _:
                assert_never(decision.step)
        self.log(contract, f"{decision.step.label}.", reasons)

    def _remind(
        self, contract: Contract, case: Case, facts: Facts, decision: Decision, *, threat: bool = False
    ) -> Document:
        deadline = self.notices.deadline(contract, facts, Channel.POST if threat else None)
        entries, accruals = self._interest(contract, case, facts, decision, deadline)
        if (fee := fee_of(contract, FeeKind.REMINDER)) and fee.net:
            fee, rate = replace(fee, name="Mahnkosten"), self.notices.rates.standard_vat(self.today)
            entries.append(post_fee(self.books, contract.pk, fee, rate, due_date=deadline, payable_on=None))
        write = self.notices.threat if threat else self.notices.reminder
        letter = self.send(
            write(contract, facts, decision, _as_items(entries), named_day=deadline, accruals=accruals)
        )
        for entry in entries:
            entry.notice = letter
        case.earlier_reminder_id, case.reminder = case.reminder_id, letter
        case.reminder_count += 1
        return letter

    def _interest(
        self, contract: Contract, case: Case, facts: Facts, decision: Decision, due: date
    ) -> tuple[list[Entry], list[Any]]:
        """Posts interest on what is still open, for each day of default up to yesterday not yet charged."""
        if not (contract.terms_in_force.default_interest and decision.in_default):
            return [], []
        rates, accruals, land = self.notices.rates, list[interest.Accrual](), facts.land
        points = interest.BUSINESS_POINTS if contract.customer.is_business else interest.CONSUMER_POINTS
        until = interest.last_known_day(
            rates, Period(min(debt.due_date for debt in decision.in_default), self.today - DAY)
        )
        for debt in decision.in_default:
            reminded = (
                each.received_on for each in facts.progress.reminders if each.received_on and each.names(debt)
            )
            since = workday_from(debt.due_date, land) if debt.by_calendar else min(reminded)
            if debt.taken_over_on:
                since = max(since, debt.taken_over_on - DAY)
            if (first := max(since, case.interest_until or since) + DAY) <= until:
                accruals += interest.accruals(debt.amount, Period(first, until), points, rates)
        if not (amount := sum((each.amount for each in accruals), ZERO)):
            return [], []
        case.interest_until, text = until, f"Verzugszinsen bis {german.day(until)}"
        return [
            self.books.post(contract.pk, EntryKind.INTEREST, amount, text=text, due_date=due, payable_on=None)
        ], accruals

    def _threaten(self, contract: Contract, case: Case, facts: Facts, decision: Decision) -> None:
        if decision.is_also_reminder:
            case.threat = self._remind(contract, case, facts, decision, threat=True)
        else:
            entries, accruals = self._interest(
                contract, case, facts, decision, self.notices.deadline(contract, facts, Channel.POST)
            )
            case.threat = self.send(
                self.notices.threat(contract, facts, decision, _as_items(entries), accruals=accruals)
            )
            for entry in entries:
                entry.notice = case.threat
        case.stage = Stage.THREATENED

    def _announce(self, contract: Contract, case: Case, facts: Facts, decision: Decision) -> None:
        assert facts.progress.threat
        law = facts.regime(self.today)
        case.stage, case.announcement = (
            Stage.ANNOUNCED,
            self.send(self.notices.announcement(contract, facts, decision)),
        )
        if law.offers_agreement and not case.agreement_broken:
            self._withdraw(case, "offer")
            case.offer = self.send(self.notices.offer(contract, facts, decision))
        # § 41g(5) EnWG: only after a threat that said so.
        if (
            facts.regime(facts.progress.threat.written_on).involves_welfare
            and law.involves_welfare
            and contract.tariff.informs_welfare
            and self.facts_loader.supplier.social_welfare
            and not case.consent_on
        ):
            self.send(self.notices.welfare_notice(contract, decision.cut_on, consented=False))

    def _break_agreement(self, contract: Contract, case: Case) -> None:
        assert case.agreement
        since, is_old = case.agreement.agreed_on, hasattr(case.agreement, "old_plan")
        deferred_costs = Q(kind=ArrangementKind.DEFERRAL, agreed_on=since, entries__kind__in=ANCILLARY)
        ended = Arrangement.objects.filter(
            Q(pk=case.agreement_id) | deferred_costs, contract=contract, ended_on=None
        )
        ended.update(ended_on=self.today)
        case.days_under_agreement += (self.today - since).days
        case.agreement, case.agreement_broken, case.interest_until = None, True, self.today - DAY
        case.stage = Stage.THREATENED if case.threat_id else Stage.REMINDED
        # Of an agreement from the old system we know only the day on which it was taken over.
        content = AgreementEnded(agreed_on=None if is_old else since)
        self.send(self.notices.letter(content, "Ihre Abwendungsvereinbarung ist beendet", contract))

    def step_back(self, contract: Contract, case: Case, stage: Stage) -> None:

        # A clerk may have passed the order on by hand, so it is cancelled even if we never sent it.
        if case.order:
            self.send(self.notices.grid_order(contract, "cancel", ordered_on=case.order.date))
        self._move_to(case, stage)

    def order_restoration(self, contract: Contract) -> None:
        self.send(self.notices.grid_order(contract, "restore"))
        Restoration.objects.get_or_create(
            contract=contract, restored_on=None, defaults={"ordered_on": self.today}
        )

    def restore(self, contract: Contract, case: Case) -> None:
        self.order_restoration(contract)
        if contract.supply_end and contract.supply_end < self.today:
            self._reverse(list(_unreversed_entries().filter(pk=case.restore_fee_id or 0)), "Entfällt")
        else:
            self._tell_of_restoration(contract)
        self._move_to(case, Stage.REMINDED)

    def _tell_of_restoration(self, contract: Contract) -> None:
        text = (
            "wir haben den Netzbetreiber beauftragt, Ihre Versorgung unverzüglich wiederherzustellen. "
            "Bitte halten Sie den Zähler zugänglich."
        )
        self.send(
            self.notices.letter(
                Message(text=text), "Ihre Versorgung wird wiederhergestellt", contract, by_post=False
            )
        )

    def _move_to(self, case: Case, stage: Stage) -> None:
        if "announcement" in _VOID_AT[stage] and case.announcement_id:
            unasked = _unsent().filter(kind=LetterKind.WELFARE_NOTICE, content__consented=False)
            unasked.filter(contract=case.contract_id).update(withdrawn_on=self.today)
        if "offer" in _VOID_AT[stage]:
            case.offer_requested_on = None
        for name in _VOID_AT[stage]:
            self._withdraw(case, name)
            setattr(case, name, None)
        case.stage, case.for_theft, case.approved_by = stage, False, None
        if stage is Stage.REMINDED:
            case.consent_on = case.disconnected_on = case.cut_fee = case.restore_fee = None
            case.days_under_agreement, case.agreement_broken = 0, False
            case.stage = Stage.AGREEMENT if case.agreement_id else stage

    def _withdraw(self, case: Case, name: str) -> None:
        """Withdraws an unsent letter that has lost its ground, and reverses its fees."""
        pk = getattr(case, f"{name}_id")
        if pk and _unsent().filter(pk=pk).update(withdrawn_on=self.today):
            self.disregard_letter(case, pk, "Nicht versandt")

    def disregard_letter(self, case: Case, letter_id: int, why: str) -> None:
        """Takes a letter that never reached the customer out of the case, and reverses its fees."""
        self._reverse(list(_unreversed_entries().filter(notice=letter_id)), why)
        if case.reminder_id == letter_id:
            case.reminder_id, case.earlier_reminder_id = case.earlier_reminder_id, None
            case.reminder_count -= 1
        for name in Case.LETTERS:
            if getattr(case, f"{name}_id") == letter_id:
                setattr(case, name, None)


def _unsent() -> QuerySet[Document]:
    return Document.objects.filter(sent_on=None, withdrawn_on=None)


def _unreversed_entries() -> QuerySet[Entry]:
    return Entry.objects.filter(reversal=None, concessions=None)


def _as_items(entries: list[Entry]) -> list[ListedItem]:
    return [{"text": entry.label, "due_date": entry.due_date, "amount": entry.amount} for entry in entries]
