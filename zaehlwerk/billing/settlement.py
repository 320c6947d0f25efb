"""Booking a calculated bill on its account, and what the customer is then told to pay."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.announcements import ListedPayment, list_installments
from zaehlwerk.billing.calculation.bill import Calculation
from zaehlwerk.billing.calculation.facts import BillFacts
from zaehlwerk.contracts.models import Contract, EndReason
from zaehlwerk.core import german
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import PAYMENTS, EntryKind
from zaehlwerk.ledger.manual_postings import TIME_TO_REFUND
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import Claim
from zaehlwerk.ledger.upcoming import Due, Payment, coming_payments


@dataclass(frozen=True, slots=True)
class OpenItem:
    text: str
    due_date: date
    amount: Decimal
    overdue: bool = False
    remark: str = ""


@dataclass(frozen=True, slots=True)
class Settlement:
    result: Decimal
    """The bill's amount less the Abschläge received for its period."""
    others: tuple[OpenItem, ...]
    """What else is on the account, apart from Abschläge that are still to fall due."""
    total: Decimal
    """What the customer owes once the debits under way have arrived."""
    due_date: date
    due_with_bill: Decimal
    payable: Decimal
    """What to transfer now: the total without agreed rates, contested sums and debits under way."""
    earlier: tuple[OpenItem, ...]
    """The rest of the total, which keeps its own due dates."""
    overdue: Decimal
    coming: tuple[ListedPayment, ...]
    set_off: Due | None
    """The next Abschlag as it stands after taking the credit."""
    refund_by: date | None
    is_carried: bool = False
    """One of several corrected bills: the last of them says what is to be paid."""
    under_way: Decimal = ZERO
    """Abschläge of the bill's period whose debit no statement has shown yet."""
    debits: tuple[Due, ...] = ()
    """How the total is collected under a mandate."""


def carried_forward(entry: Entry, bill: Calculation) -> Settlement:
    result = bill.gross - bill.paid
    return Settlement(
        result, (), result, entry.due_date, ZERO, ZERO, (), ZERO, (), None, None, is_carried=True
    )


def refund_deadline(contract: Contract, today: date) -> date:
    """Returns the last day for paying out a credit.

    After a Widerruf the two weeks run from its arrival (§ 357(1) BGB).
    """
    since = contract.notice_received_on if contract.end_reason == EndReason.WITHDRAWAL else None
    return max((since or today) + TIME_TO_REFUND, today)


def settle_bill(
    books: Books,
    entry: Entry,
    facts: BillFacts,
    bill: Calculation,
    planned: list[Due],
    deadline: date,
    storno: Entry | None,
    debit_from: date | None = None,
) -> Settlement:
    """Clears the account after a bill and works out what its letter says.

    `entry` is the bill's, just posted, and `planned` are the Abschläge not yet raised. A debit under way
    cannot be stopped, so it counts like a payment. If it comes back, the letter about that says what follows.
    """
    contract_id, today = entry.contract_id, books.today
    before = [(item, item.open_amount) for item in books.open_items(contract_id) if item is not entry]
    is_final = facts.kind is BillKind.FINAL
    ahead = set() if is_final else {item.pk for item, _ in before if _is_coming_installment(item, today)}
    under_way = {pk: debit for pk, debit in books.debits_under_way(contract_id).items() if pk not in ahead}
    if storno:
        books.offset(entry, storno)
    books.settle(contract_id)
    # The letter names one total, so every credit counts, even one that still waits to be paid out.
    for debt in (entry, *(item for item, _ in before if item.pk not in ahead)):
        _draw_on_credits(books, debt, under_way[debt.pk].amount if debt.pk in under_way else ZERO)

    settled_here = {advance.due_date for advance in facts.advances}
    advances = {item.pk for item, _ in before if _is_installment(item) and item.due_date in settled_here}
    others = [
        # An Abschlag that is not due yet counts only as far as the bill's credit has just paid it.
        _described(item, was_open - item.open_amount if item.pk in ahead else was_open)
        for item, was_open in before
        if item.pk not in advances
    ]
    others += [
        OpenItem(f"Lastschrift zum {german.day(day)}, schon bei der Bank", day, -amount)
        for day, amount in sum_by((debit.day, debit.amount) for debit in under_way.values()).items()
    ]
    total = (
        books.balance(contract_id)
        - sum_of(item.open for item, _ in before if item.pk in ahead)
        - sum_of(debit.amount for debit in under_way.values())
    )
    is_set_off = total < 0 and not is_final and _may_set_off(-total, planned, books.credits(contract_id))
    is_refunded = total < 0 and not is_set_off
    if is_refunded:
        books.earmark_for_refund(contract_id, deadline)

    payments = coming_payments(books, contract_id, planned, debit_from)
    coming = list_installments(payments, today)
    claims = [claim for claim in _claims_to_pay(books, contract_id, payments) if claim.entry.pk not in ahead]
    own = [claim for claim in claims if claim.entry is entry and not claim.arrangement]
    earlier = [
        OpenItem(claim.label, claim.due_date, claim.amount, claim.is_overdue(today), _objection(claim))
        for claim in claims
        if claim not in own
    ]
    return Settlement(
        result=bill.gross - bill.paid,
        others=tuple(item for item in others if item.amount),
        total=total,
        due_date=entry.due_date,
        due_with_bill=sum_of(claim.amount for claim in own),
        payable=sum_of(
            claim.amount for claim in claims if not claim.objection and claim.due_date <= entry.due_date
        ),
        earlier=tuple(earlier),
        overdue=sum_of(item.amount for item in earlier if item.overdue),
        coming=tuple(coming),
        set_off=_first_planned(payments) if is_set_off else None,
        refund_by=deadline if is_refunded else None,
        under_way=sum_of(debit.amount for pk, debit in under_way.items() if pk in advances),
        debits=tuple(_debits_of(claims, payments)),
    )


def _is_installment(item: Entry) -> bool:
    return item.kind == EntryKind.INSTALLMENT


def _is_coming_installment(item: Entry, today: date) -> bool:
    return _is_installment(item) and item.due_date >= today


def _draw_on_credits(books: Books, debt: Entry, under_way: Decimal) -> None:
    for credit in books.credits(debt.contract_id):
        if (share := min(-credit.open_amount, debt.open_amount - under_way)) > 0:
            books.clear(debt, credit, share)


def _may_set_off(amount: Decimal, planned: list[Due], credits: list[Entry]) -> bool:
    """Tells whether a credit may be set off against the next Abschlag.

    That must cover all of it (§ 40c(3) EnWG), and none of it may be promised as a refund.
    """
    return bool(planned) and planned[0].amount >= amount and not any(each.refund_by for each in credits)


def _first_planned(payments: list[Payment]) -> Due:
    return next(
        Due(payment.day, part.amount) for payment in payments for part in payment.parts if part.claim is None
    )


def _claims_to_pay(books: Books, contract_id: int, payments: list[Payment]) -> list[Claim]:
    """Returns the open claims without the amounts that a debit is already collecting."""
    waiting = [
        replace(part.claim, amount=part.amount)
        for payment in payments
        for part in payment.parts
        if part.claim and part.amount and not payment.is_under_way
    ]
    contested = [claim for claim in books.claims(contract_id) if claim.objection]
    return sorted([*waiting, *contested], key=lambda claim: claim.due_date)


def _objection(claim: Claim) -> str:
    return claim.remark if claim.objection else ""


def _debits_of(claims: list[Claim], payments: list[Payment]) -> Iterator[Due]:
    entries = {id(claim.entry) for claim in claims}
    for payment in payments:
        shares = [part.amount for part in payment.parts if part.claim and id(part.claim.entry) in entries]
        if payment.is_debit and any(shares) and not payment.is_under_way:
            yield Due(payment.day, sum_of(shares))


def _described(item: Entry, amount: Decimal) -> OpenItem:
    text = f"Ihre Zahlung vom {german.day(item.date)}" if item.kind in PAYMENTS else item.label
    return OpenItem(text, item.due_date, amount)
