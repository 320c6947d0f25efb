"""Payouts that one person alone must not set off."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import as_decimal, sum_of
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import BankAccount, Mandate, PayoutAccount
from zaehlwerk.mandates.notice import payout_accounts
from zaehlwerk.payments.models import Approval, Assignment, Direction, Instruction, Progress

# Refunds to one customer within this time count together against the limit, so that splitting gains nothing.
SUMMED_OVER = timedelta(days=180)
_PAID_OUT = (Progress.RELEASED, Progress.BOOKED)


def ask_about(contract_id: int, account: BankAccount, today: date) -> bool:
    """Asks a second person about an account that rests on one clerk's word. Returns whether it does."""
    collected = Instruction.objects.collected().filter(contract=contract_id, iban=account.iban)
    if account.entered_by_id is None or collected.exists():
        return False
    Approval.objects.waiting().filter(contract=contract_id, amount=None).exclude(iban=account.iban).delete()
    reason = "Das Konto beruht auf der Angabe oder der Adressänderung einer einzelnen Person."
    _ask(contract_id, account.iban, account.holder, None, _Doubt(reason, account.entered_by), today)
    return True


class _Doubt(NamedTuple):
    reason: str
    clerk: Any
    """Who may not confirm."""


def held_back(instructions: Sequence[Instruction], today: date) -> set[int]:
    """Returns the contracts whose refund must wait, and asks for each confirmation that is lacking."""
    refunds = {
        each.contract_id: each
        for each in instructions
        if each.contract_id and each.direction == Direction.CREDIT
    }
    if not refunds:
        return set()
    accounts, doubts = payout_accounts(refunds, today), _doubts(refunds, today)
    about_transfers = Approval.objects.waiting().filter(contract__in=refunds, entry__kind=EntryKind.TRANSFER)
    held = set(about_transfers.values_list("contract", flat=True))
    confirmed = Approval.objects.filter(contract__in=refunds, confirmed=True, used=False, entry=None)
    granted = {(each.contract_id, each.iban, each.amount): each.pk for each in confirmed}
    spent = []
    for contract_id, refund in refunds.items():
        amount = refund.amount
        if ask_about(contract_id, accounts[contract_id], today):
            held.add(contract_id)
        elif contract_id in doubts and contract_id not in held:
            if approval := granted.get((contract_id, refund.iban, amount)):
                spent.append(approval)
                refund.is_approved = True
            else:
                _ask(contract_id, refund.iban, refund.name, amount, doubts[contract_id], today)
                held.add(contract_id)
    confirmed.filter(pk__in=spent).update(used=True)
    return held


def _doubts(refunds: Mapping[int, Instruction], today: date) -> dict[int, _Doubt]:
    """Returns, by contract, why a refund needs a second person although its account is trusted."""
    limit, found = Supplier.current().second_person_eur, {}
    customers = dict(Contract.objects.filter(pk__in=refunds).values_list("pk", "customer"))
    recent = _unapproved_payouts(today).filter(contract__customer__in=customers.values())
    paid = [*recent.values_list("contract__customer", "total")]
    paid += [(customers[pk], each.amount) for pk, each in refunds.items()]
    totals = sum_by(paid)
    for pk, customer_id in customers.items():
        if totals[customer_id] >= as_decimal(limit):
            reason = f"Die Auszahlungen an diesen Kunden erreichen die Grenze von {german.euro(limit)}."
            found[pk] = _Doubt(reason, acting_clerk())
    credits = Entry.objects.filter(contract__in=refunds, open__lt=0, refund_by__isnull=False)
    for pk in credits.filter(kind=EntryKind.CASH).values_list("contract", flat=True):
        found[pk] = _Doubt("Das Guthaben stammt aus einer Barzahlung.", acting_clerk())
    by_hand = Assignment.objects.filter(entry__in=credits).exclude(assigned_by=None)
    for each in by_hand.select_related("entry", "assigned_by"):
        reason = "Das Guthaben stammt aus einem Bankumsatz, der von Hand zugeordnet wurde."
        found[each.entry.contract_id] = _Doubt(reason, each.assigned_by)
    return found


def _unapproved_payouts(today: date) -> QuerySet[Instruction]:
    return Instruction.objects.filter(
        direction=Direction.CREDIT, progress__in=_PAID_OUT, is_approved=False, date__gt=today - SUMMED_OVER
    )


def may_send_back(order: Instruction, today: date) -> bool:
    """Tells whether the acting clerk may release a transfer that returns a stranger's money.

    From the limit on, whoever ordered it may not.
    """
    clerk = acting_clerk()
    if clerk is None or clerk.pk != order.ordered_by_id:
        return True
    earlier = _unapproved_payouts(today).filter(iban=order.iban, contract=None)
    total = sum_of([order.total, *earlier.values_list("total", flat=True)])
    return total < as_decimal(Supplier.current().second_person_eur)


def _ask(
    contract_id: int, iban: str, holder: str, amount: Decimal | None, doubt: _Doubt, today: date
) -> None:
    details = {"holder": holder, "asked_by": doubt.clerk, "reason": doubt.reason}
    Approval.objects.update_or_create(
        contract_id=contract_id,
        iban=iban,
        amount=amount,
        entry=None,
        confirmed=None,
        defaults=details,
        create_defaults=details | {"asked_on": today},
    )


@transaction.atomic
def decide(approval_id: int, user: Any, today: date, *, confirmed: bool) -> Approval:
    contract = Contract.objects.locked(Approval.objects.get(pk=approval_id).contract_id)
    approval = Approval.objects.get(pk=approval_id)
    if approval.confirmed is not None:
        raise Refusal("Darüber ist schon entschieden.")
    if confirmed and approval.asked_by_id == user.pk:
        raise Refusal("Das haben Sie selbst veranlasst. Bestätigen muss es eine zweite Person.")
    approval.confirmed, approval.decided_by = confirmed, user
    approval.save()
    if approval.entry:
        _settle_entry(approval.entry, approval, today)
    elif approval.amount is None:
        _settle_account(approval, user)
    record(contract, today, f"{approval}: {'bestätigt' if confirmed else 'abgelehnt'}.")
    return approval


def _settle_entry(entry: Entry, approval: Approval, today: date) -> None:
    if entry.kind == EntryKind.CASH and approval.confirmed:
        manual_postings.undo(entry, approval.reason, today)
    elif entry.kind == EntryKind.TRANSFER and not approval.confirmed:
        manual_postings.undo_transfer(entry, today)


def _settle_account(approval: Approval, user: Any) -> None:
    for model in (PayoutAccount, Mandate):
        for account in model.objects.filter(contract=approval.contract_id, iban=approval.iban):
            if approval.confirmed and account.entered_by_id != user.pk:
                account.entered_by = None
                account.save()
            elif not approval.confirmed and isinstance(account, PayoutAccount):
                account.delete()
