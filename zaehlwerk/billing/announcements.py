"""Coming payments as letters print them, and a record of the amounts that rest on a credit."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from zaehlwerk.billing.models import AnnouncedAmount, AnnouncedKind
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Due, Payment, Upcoming

# A refund whose deadline is near or past still has to be released and carried out.
TIME_TO_RELEASE = timedelta(days=7)


@dataclass(frozen=True, slots=True)
class ListedPayment:
    day: date
    amount: Decimal
    installment: Decimal
    """The part of the amount that is a coming Abschlag."""
    installment_due: date | None
    credit: Decimal
    """What has been deducted from that Abschlag."""


def _listed(payment: Payment, today: date) -> ListedPayment:
    parts = [part for part in payment.parts if part.is_installment and part.due_date >= today]
    return ListedPayment(
        day=payment.day,
        amount=payment.amount,
        installment=sum((part.amount for part in parts), ZERO),
        installment_due=max((part.due_date for part in parts), default=None),
        credit=sum((part.credit for part in parts), ZERO),
    )


def list_payments(payments: Iterable[Payment], today: date) -> list[ListedPayment]:
    """Lists all that is still to be transferred or debited."""
    return [_listed(payment, today) for payment in payments if not payment.is_under_way]


def list_installments(payments: Sequence[Payment], today: date) -> list[ListedPayment]:
    """Lists the coming Abschläge. A debit is listed whole, with whatever else it collects on that day."""
    is_transferred = any(not payment.is_debit and payment.is_installment for payment in payments)
    found = []
    for payment in payments:
        row = _listed(payment, today)
        # A letter that asks for transfers must not list the last debit of a revoked mandate among them.
        if row.installment_due is None or (payment.is_under_way and is_transferred):
            continue
        found.append(row if payment.is_debit else replace(row, amount=row.installment))
    return found


def announce_installments(
    contracts: Iterable[Contract], upcoming: Upcoming
) -> dict[int, list[ListedPayment]]:
    """Returns, by contract, the Abschläge for a letter of today, and remembers their amounts."""
    listed = {each.pk: list_installments(upcoming.payments(each), upcoming.today) for each in contracts}
    remember_installments(listed)
    return listed


def coming_refund(items: OpenItems, contract_id: int) -> Due | None:
    """Returns what is to be paid out, and by when."""
    credits = [(each.refund_by, -each.open_amount) for each in items.credits(contract_id) if each.refund_by]
    if not credits:
        return None
    deadline = max(day for day, _ in credits)
    return Due(max(deadline, items.today + TIME_TO_RELEASE), sum((amount for _, amount in credits), ZERO))


def remember_installments(listed: Mapping[int, Iterable[ListedPayment]]) -> None:
    """Stores, by contract, the Abschläge that today's letters show with a credit deducted."""
    rows = [
        AnnouncedAmount(
            contract_id=contract_id,
            kind=AnnouncedKind.INSTALLMENT,
            date=payment.installment_due,
            amount=payment.installment,
        )
        for contract_id, payments in listed.items()
        for payment in payments
        if payment.credit and payment.installment_due
    ]
    _replace(listed, AnnouncedKind.INSTALLMENT, rows)


def remember_refunds(refunds: Mapping[int, Due | None], today: date) -> None:
    """Stores, by contract, the refund that today's letters promise."""
    rows = [
        AnnouncedAmount(contract_id=contract_id, kind=AnnouncedKind.REFUND, date=today, amount=refund.amount)
        for contract_id, refund in refunds.items()
        if refund
    ]
    _replace(refunds, AnnouncedKind.REFUND, rows)


def _replace(contract_ids: Iterable[int], kind: AnnouncedKind, rows: Sequence[AnnouncedAmount]) -> None:
    AnnouncedAmount.objects.filter(contract__among=list(contract_ids), kind=kind).delete()
    insert_rows(rows)
