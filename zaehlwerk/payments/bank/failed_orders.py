"""What follows for a customer when a debit or refund has come back or was rejected."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.target_days import target_day_from
from zaehlwerk.documents import letters
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import FeeRule, post_fee
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import Claim
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.mandates.notice import DebitNotice
from zaehlwerk.payments.bank.causes import Cause
from zaehlwerk.payments.letter_contents import MandateLetter, ReturnedDebitLetter
from zaehlwerk.payments.models import Instruction, Progress

# Until a statement has shown a debit, and the next one on its items is prepared.
TIME_TO_BOOK = timedelta(days=14)


@dataclass(frozen=True, slots=True)
class FailedDebit:
    amount: Decimal
    iban: str
    cause: Cause
    code: str
    """The bank's reason, for the contract's history."""
    instruction: Instruction | None
    """None for a debit that the system before this one collected."""
    charge: Decimal = ZERO
    """What the customer pays of the banks' charges."""


def follow_up_debit(debit: FailedDebit, contract: Contract, books: Books) -> Entry | None:
    """Posts the charge, decides about the mandate and writes to the customer. Returns the charge's entry.

    The debit's items must be open again in `books`.
    """
    today, fee = books.today, None
    mandate = Mandate.objects.usable_on(today).filter(contract=contract).first()
    if mandate and _was_used(mandate, debit) and not _may_retry(debit, contract):
        _suspend_with_copies(mandate, today)
    retry = mandate is not None and mandate.suspended_on is None
    due_date = letters.due_date(contract, Supplier.current(), today)
    if retry:
        due_date = _day_of_retry(due_date, books.claims(contract.pk))
    if debit.charge:
        rule = FeeRule("Bankentgelt für die Rücklastschrift", debit.charge, taxed=False)
        fee = post_fee(books, contract.pk, rule, ZERO, due_date=due_date, payable_on=None)
    books.settle(contract.pk)
    # A rejection may come before the debit's items fall due.
    asked_for = set(debit.instruction.items.values_list("entry", flat=True)) if debit.instruction else set()
    claims = [claim for claim in books.claims(contract.pk) if not claim.remark and claim.due_date <= due_date]
    owed = [
        each for each in claims if each.due_date <= today or each.entry is fee or each.entry.pk in asked_for
    ]
    content = ReturnedDebitLetter(
        amount=debit.amount,
        charge=debit.charge,
        cause=debit.cause.text,
        items=[{"text": claim.label, "due_date": claim.due_date, "amount": claim.amount} for claim in owed],
        total=sum((claim.amount for claim in owed), ZERO),
        due_date=due_date,
        debit=DebitNotice.of(mandate) if mandate and retry else None,
    )
    letter = content.issue("Ihre Lastschrift ist zurückgekommen", contract, today)
    if fee:
        fee.notice = letter
    books.save()
    if mandate:
        mandate.announce_with(letter, due_date)
    result = "Wir buchen noch einmal ab." if retry else "Wir buchen nicht mehr ab."
    record(contract, today, f"Rücklastschrift über {german.euro(debit.amount)} ({debit.code}). {result}")
    return fee


def _day_of_retry(earliest: date, claims: list[Claim]) -> date:
    """Returns the day of an agreed rate that follows closely, or else the earliest day.

    An item is in one debit at a time, so a retry just before its next rate would delay that rate.
    """
    rate_days = (claim.due_date for claim in claims if claim.arrangement)
    close = [target_day_from(day) for day in rate_days if earliest < day <= earliest + TIME_TO_BOOK]
    return min(close, default=earliest)


def _was_used(mandate: Mandate, debit: FailedDebit) -> bool:
    if debit.instruction:
        return mandate.pk == debit.instruction.mandate_id
    return debit.iban in ("", mandate.iban)


def _may_retry(debit: FailedDebit, contract: Contract) -> bool:
    return debit.cause.retry and _is_first_failure(contract, debit.instruction)


def _is_first_failure(contract: Contract, instruction: Instruction | None) -> bool:
    if instruction is None:
        return True
    before = contract.instructions.filter(mandate=instruction.mandate_id, pk__lt=instruction.pk)
    last = (
        before.filter(progress__in=[Progress.BOOKED, Progress.RETURNED, Progress.REJECTED])
        .order_by("pk")
        .last()
    )
    return last is None or last.progress == Progress.BOOKED


def _suspend_with_copies(mandate: Mandate, today: date) -> None:
    """Suspends a mandate, and the same one on the customer's other contracts. The caller saves the first."""
    mandate.suspended_on = today
    copies = Mandate.objects.usable_on(today).filter(reference=mandate.reference, iban=mandate.iban)
    for copy in copies.exclude(pk=mandate.pk):
        _suspend(copy, today)


def stop_using_account(contract: Contract, iban: str, today: date) -> None:
    """Drops an account that a refund did not reach, so that the next run asks for another."""
    for account in PayoutAccount.objects.filter(contract=contract, iban=iban):
        account.delete()
    for mandate in contract.mandates.usable_on(today).filter(iban=iban):
        _suspend(mandate, today)


def _suspend(mandate: Mandate, today: date) -> None:
    mandate.suspended_on = today
    mandate.save()
    contract = Contract.objects.with_parties().get(pk=mandate.contract_id)
    MandateLetter().issue("Wir buchen nicht mehr ab", contract, today)
