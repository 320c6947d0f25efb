"""Payouts that one person alone must not set off."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.core.models import Supplier
from zaehlwerk.mandates.models import BankAccount, Mandate, PayoutAccount
from zaehlwerk.mandates.notice import payout_accounts
from zaehlwerk.payments.models import Approval, Direction, Instruction


def ask_about(contract_id: int, account: BankAccount, today: date) -> None:
    if _is_one_clerks_word(account):
        Approval.objects.waiting().filter(contract=contract_id, amount=None).exclude(
            iban=account.iban
        ).delete()
        _ask(contract_id, account.iban, account.holder, None, account.entered_by, today)


def held_back(instructions: Sequence[Instruction], today: date) -> set[int]:
    """The contracts whose refund must wait. Asks for each confirmation that is lacking."""
    refunds = {
        each.contract_id: each
        for each in instructions
        if each.contract_id and each.direction == Direction.CREDIT
    }
    accounts, limit, held = payout_accounts(refunds, today), Supplier.current().second_person_eur, set()
    confirmed = Approval.objects.filter(contract__in=refunds, confirmed=True, used=False)
    granted = {(each.contract_id, each.iban, each.amount): each.pk for each in confirmed}
    spent = []
    for contract_id, refund in refunds.items():
        if _is_one_clerks_word(accounts[contract_id]):
            ask_about(contract_id, accounts[contract_id], today)
            held.add(contract_id)
        elif refund.total >= limit:
            if approval := granted.get((contract_id, refund.iban, refund.total.amount)):
                spent.append(approval)
            else:
                _ask(contract_id, refund.iban, refund.name, refund.total.amount, acting_clerk(), today)
                held.add(contract_id)
    confirmed.filter(pk__in=spent).update(used=True)
    return held


def _is_one_clerks_word(account: BankAccount) -> bool:
    """An account that we have drawn money from has shown whose it is."""
    return account.entered_by_id is not None and not (isinstance(account, Mandate) and account.last_used_on)


def _ask(contract_id: int, iban: str, holder: str, amount: Decimal | None, user: Any, today: date) -> None:
    Approval.objects.update_or_create(
        contract_id=contract_id,
        iban=iban,
        amount=amount,
        confirmed=None,
        defaults={"holder": holder, "asked_by": user},
        create_defaults={"holder": holder, "asked_by": user, "asked_on": today},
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
    if approval.amount is None:
        _settle_account(approval, user)
    record(contract, today, f"{approval}: {'bestätigt' if confirmed else 'abgelehnt'}.")
    return approval


def _settle_account(approval: Approval, user: Any) -> None:
    for model in (PayoutAccount, Mandate):
        for account in model.objects.filter(contract=approval.contract_id, iban=approval.iban):
            if approval.confirmed and account.entered_by_id != user.pk:
                account.entered_by = None
                account.save()
            elif not approval.confirmed and isinstance(account, PayoutAccount):
                account.delete()
