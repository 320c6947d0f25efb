"""Booking a calculated bill on its account, and what the customer is then told to pay."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.bill import Calculation
from zaehlwerk.billing.calculation.facts import BillFacts
from zaehlwerk.billing.plans import Due
from zaehlwerk.contracts.models import Contract, EndReason
from zaehlwerk.core import german
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import PAYMENTS, EntryKind
from zaehlwerk.ledger.manual_postings import TIME_TO_REFUND
from zaehlwerk.ledger.models import Entry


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
    due_date: date
    due_with_bill: Decimal
    payable: Decimal
    """What to transfer now: the total without agreed rates, contested sums and debits under way."""
    earlier: tuple[OpenItem, ...]
    """The rest of the total, which keeps its own due dates."""
    overdue: Decimal
    coming: tuple[Due, ...]
    set_off: Due | None
    """The next Abschlag as it stands after taking the credit."""
    refund_by: date | None
    is_carried: bool = False
    """One of several corrected bills: the last of them says what is to be paid."""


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
) -> Settlement:
    """Clears a new bill against its account, and returns what the customer is told to pay.

    `entry` is the bill's, just posted; `planned` are the Abschläge not yet raised.
    """
    contract_id, today, is_final = entry.contract_id, books.today, facts.kind is BillKind.FINAL
    before = [(item, item.open.amount) for item in books.open_items(contract_id) if item is not entry]
    if storno:
        books.offset(entry, storno)
    books.settle(contract_id)
    # The letter names one total, so a credit that still waits to be paid out counts too.
    books.draw_on(books.credits(contract_id), entry)

    settled_here = {advance.due_date for advance in facts.advances}
    others, ahead = [], {}
    for item, was_open in before:
        is_installment = item.kind == EntryKind.INSTALLMENT
        if is_installment and item.due_date >= today and not is_final:
            # Not due yet, so it counts only as far as the bill's credit has just paid it.
            others.append(_described(item, was_open - item.open.amount))
            ahead[item] = Due(item.due_date, item.open.amount)
        elif not (is_installment and item.due_date in settled_here):
            others.append(_described(item, was_open))
    claims = [
        claim for claim in books.claims(contract_id) if claim.entry.pk is None or claim.entry not in ahead
    ]
    own = [claim for claim in claims if claim.entry is entry and not claim.arrangement]
    earlier = [
        OpenItem(claim.label, claim.due_date, claim.amount, claim.is_overdue(today), claim.remark)
        for claim in claims
        if claim not in own
    ]
    total = books.balance(contract_id) - sum(due.amount for due in ahead.values())

    set_off = refund_by = None
    if total < 0 and not is_final and planned and planned[0].amount >= -total:
        set_off = Due(planned[0].day, planned[0].amount + total)
    elif total < 0:
        refund_by = deadline
        books.earmark_for_refund(contract_id, refund_by)

    return Settlement(
        result=bill.gross - bill.paid,
        others=tuple(item for item in others if item.amount),
        total=total,
        due_date=entry.due_date,
        due_with_bill=sum((claim.amount for claim in own), ZERO),
        payable=sum(
            (claim.amount for claim in claims if not claim.remark and claim.due_date <= entry.due_date), ZERO
        ),
        earlier=tuple(earlier),
        overdue=sum((item.amount for item in earlier if item.overdue), ZERO),
        coming=(
            *(due for due in ahead.values() if due.amount),
            *([set_off, *planned[1:]] if set_off else planned),
        ),
        set_off=set_off,
        refund_by=refund_by,
    )


def _described(item: Entry, amount: Decimal) -> OpenItem:
    text = f"Ihre Zahlung vom {german.day(item.date)}" if item.kind in PAYMENTS else item.label
    return OpenItem(text, item.due_date, amount)
