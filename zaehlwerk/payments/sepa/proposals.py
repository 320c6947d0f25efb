"""The payments step: which debits and refunds a clerk should release."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.target_days import target_day_from
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import PAYMENTS, EntryKind
from zaehlwerk.ledger.manual_postings import TIME_TO_REFUND, recover
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.upcoming import Upcoming
from zaehlwerk.mandates.models import BankAccount, Mandate
from zaehlwerk.mandates.notice import payout_accounts
from zaehlwerk.payments.letter_contents import AccountRequest
from zaehlwerk.payments.models import Direction, Instruction, Progress
from zaehlwerk.payments.sepa.files import PURPOSE_LENGTH

# Leaves a clerk a working day to release a debit, even over Easter.
LEAD_TIME = timedelta(days=6)


@dataclass(frozen=True, slots=True)
class Proposal:
    instruction: Instruction
    shares: dict[Entry, Decimal]


def proposed() -> QuerySet[Instruction]:
    return Instruction.objects.filter(progress=Progress.PROPOSED)


def _has_mandate(today: date) -> Exists:
    return Exists(Mandate.objects.usable_on(today).filter(contract=OuterRef("contract")))


def contracts_with_work(today: date) -> set[int]:
    due = Q(_has_mandate(today), open__gt=0, collecting=False, payable_on__lte=today + LEAD_TIME)
    ended = Q(contract__billed_until=F("contract__supply_end"))
    entries = Entry.objects.unsettled().filter(due | Q(open__lt=0) & (ended | Q(refund_by__isnull=False)))
    stale = proposed().exclude(contract=None)
    return {*entries.values_list("contract", flat=True), *stale.values_list("contract", flat=True)}


class Proposer:
    def __init__(self, contract_ids: Collection[int], books: Books) -> None:
        self.books, self.today, self.supplier = books, books.today, Supplier.current()
        self.contracts = Contract.objects.filter(pk__in=contract_ids).with_parties().order_by("pk")
        self.upcoming = Upcoming(list(self.contracts), self.supplier, books)
        self.mandates = self.upcoming.mandates
        self.accounts = payout_accounts(contract_ids, self.today)

    def all(self) -> list[Proposal]:
        return [
            each for contract in self.contracts for each in (*self._debits(contract), *self._refund(contract))
        ]

    def _debits(self, contract: Contract) -> Iterator[Proposal]:
        mandate = self.mandates.get(contract.pk)
        if mandate is None or (announced := mandate.first_debit_day(contract.land(self.supplier))) is None:
            return
        taken: set[Entry] = set()
        for payment in self.upcoming.payments(contract):
            # An item is in one debit at a time, so a second rate on it waits for the first.
            claims = [
                replace(part.claim, amount=part.amount)
                for part in payment.parts
                if part.amount and part.claim and part.claim.payable_on
                if part.claim.is_collectible and part.claim.entry not in taken
            ]
            # What a letter lists as one debit is proposed as one, once its last item is near.
            last_due = max([announced, *(claim.due_date for claim in claims)])
            if claims and last_due <= self.today + LEAD_TIME and payment.day <= mandate.last_day:
                shares = sum_by((claim.entry, claim.amount) for claim in claims)
                taken |= shares.keys()
                text = ", ".join(dict.fromkeys(claim.label for claim in claims))
                debit = self._instruction(Direction.DEBIT, contract, mandate, payment.day, shares, text)
                debit.mandate = mandate
                yield Proposal(debit, shares)

    def to_refund(self, contract: Contract) -> dict[Entry, Decimal]:
        return {credit: -credit.open_amount for credit in self.books.credits(contract.pk) if credit.refund_by}

    def _refund(self, contract: Contract) -> Iterator[Proposal]:
        if (shares := self.to_refund(contract)) and (account := self.accounts.get(contract.pk)):
            text = " ".join(["Guthaben", *(credit.reference for credit in shares)])
            day = target_day_from(self.today)
            yield Proposal(self._instruction(Direction.CREDIT, contract, account, day, shares, text), shares)

    @staticmethod
    def _instruction(
        direction: Direction,
        contract: Contract,
        account: BankAccount,
        day: date,
        shares: dict[Entry, Decimal],
        text: str,
    ) -> Instruction:
        return Instruction(
            direction=direction,
            contract=contract,
            date=day,
            total=sum(shares.values(), Decimal(0)),
            name=account.holder or contract.customer.full_name,
            iban=account.iban,
            purpose=f"Vertragskonto {contract} {text}".strip()[:PURPOSE_LENGTH],
        )


@transaction.atomic
def propose(contract_ids: Collection[int], today: date) -> Outcome:
    books, outcome = Books(contract_ids, today), Outcome()
    proposer = Proposer(contract_ids, books)
    recover(contract_ids, books)
    closed_by_old_system = set(
        proposer.contracts.filter(supply_end__lt=F("takeover__unbilled_from")).values_list("pk", flat=True)
    )
    for contract in proposer.contracts:
        books.settle(contract.pk)
        if contract.pk in closed_by_old_system and (obstacle := _unexplained_payment(contract, books)):
            outcome.obstacles[contract.pk] = obstacle
        elif contract.is_finished:
            # With no Abschlag to come, nothing would ever use a credit up.
            books.earmark_for_refund(contract.pk, today + TIME_TO_REFUND)
    books.save()
    fresh = {_identity(each.instruction): each.instruction for each in proposer.all()}
    outdated = [
        old.pk for old in proposed().filter(contract__in=contract_ids) if not fresh.pop(_identity(old), None)
    ]
    Instruction.objects.filter(pk__in=outdated).delete()
    for instruction in Instruction.objects.bulk_create(fresh.values()):
        outcome.counts[f"{Direction(instruction.direction).label} vorgeschlagen"] += 1
    outcome.counts["Bitten um Bankverbindung"] = _ask_for_accounts(proposer)
    return outcome


def _unexplained_payment(contract: Contract, books: Books) -> Obstacle | None:
    """Finds money on a contract that the old system has closed. Its debt may just not have been loaded."""
    payments = [each for each in books.credits(contract.pk) if each.kind in PAYMENTS and not each.refund_by]
    if not payments:
        return None
    text = (
        f"Das Altsystem hat den Vertrag schlussgerechnet. Von {payments[0].label} vom "
        f"{german.day(payments[0].date)} sind {german.euro(-payments[0].open_amount)} übrig, "
        "denen kein offener Posten gegenübersteht. Ausgezahlt wird vorerst nichts."
    )
    return Obstacle(Reason.OLD_ACCOUNT, text)


def _identity(each: Instruction) -> tuple[object, ...]:
    return (
        each.contract_id,
        each.direction,
        each.date,
        each.total,
        each.iban,
        each.mandate_id,
        each.name,
        each.purpose,
    )


def _ask_for_accounts(proposer: Proposer) -> int:
    lacking = [
        each for each in proposer.contracts if proposer.to_refund(each) and each.pk not in proposer.accounts
    ]
    if not lacking:
        return 0
    earlier = Document.objects.filter(contract__in=lacking, kind=LetterKind.ACCOUNT_REQUEST).order_by("date")
    asked_on, supplier, requests = dict(earlier.values_list("contract", "date")), proposer.supplier, []
    returns = Entry.objects.filter(contract__in=lacking, reverses__kind=EntryKind.REFUND).order_by("date")
    returned_on = dict(returns.values_list("contract", "date"))
    for contract in lacking:
        credits = proposer.to_refund(contract)
        since = max(min(credit.date for credit in credits), returned_on.get(contract.pk, date.min))
        if asked_on.get(contract.pk, date.min) < since:
            title, amount = "Wohin dürfen wir Ihr Guthaben überweisen?", sum_of(credits.values())
            requests.append(AccountRequest(amount=amount).write(title, contract, supplier, proposer.today))
    return len(Document.objects.bulk_create(requests))
