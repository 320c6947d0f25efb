"""Postings by hand that take money from a customer, and so need a second person."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.models import Approval


@transaction.atomic
def undo_or_ask(entry: Entry, reason: str, today: date) -> Approval | None:
    """Takes an entry back. For cash, which leaves no trace at a bank, it only asks a second person."""
    if entry.kind != EntryKind.CASH:
        manual_postings.undo(entry, reason, today)
        return None
    Contract.objects.locked(entry.contract_id)
    if Approval.objects.waiting().filter(entry=entry).exists():
        raise Refusal("Diese Rücknahme wartet schon auf eine zweite Person.")
    return _ask(entry, reason, today)


@transaction.atomic
def move_credit(
    source: Contract, target: Contract, amount: Decimal, reason: str, today: date
) -> Approval | None:
    """Moves a credit. Another customer's account pays nothing out until a second person has agreed."""
    moved = manual_postings.transfer(source, target, amount, reason, today)
    if source.customer_id == target.customer_id:
        return None
    return _ask(moved, f"Von Vertragskonto {source}: {reason}", today)


def _ask(entry: Entry, reason: str, today: date) -> Approval:
    return Approval.objects.create(
        contract_id=entry.contract_id,
        entry=entry,
        amount=-entry.amount,
        reason=reason,
        asked_on=today,
        asked_by=acting_clerk(),
    )
