"""A Vertragskonto as `zaehlwerk accounts` prints it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Prefetch
from django.utils import timezone

from zaehlwerk.billing.models import Bill
from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law.days import earliest_cut
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.kinds import PAYMENTS
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Payment
from zaehlwerk.takeovers.models import OldBill


def accounts(contracts: ContractQuerySet, today: date | None = None) -> Iterator[dict[str, Any]]:
    today = today or timezone.localdate()
    loaded = (
        contracts.order_by("number")
        .select_related("customer", "supply_point", "takeover")
        .prefetch_related(
            "customer__consents",
            Prefetch("bills", Bill.objects.select_related("entry").order_by("pk")),
            Prefetch("entries", Entry.objects.order_by("due_date", "pk")),
            Prefetch("documents", Document.objects.filter(withdrawn_on=None).defer("content").order_by("pk")),
            "plans",
            "old_bills",
            Prefetch("clarifications", Clarification.objects.open()),
        )
    )
    for chunk in batched(loaded.iterator(BATCH), BATCH):
        dunning, upcoming = _dunning(chunk), load_upcoming(chunk, today)
        for contract in chunk:
            yield _account(contract, dunning.get(contract.pk), upcoming.next_payment(contract))


def _dunning(contracts: list[Contract]) -> dict[int, dict[str, Any]]:
    cases = Case.objects.open().filter(contract__in=contracts)
    dunned = list(Contract.objects.filter(cases__in=cases).with_parties())
    if not dunned:
        return {}
    facts_loader, found = (
        FactsLoader(dunned, OpenItems([each.pk for each in dunned], timezone.localdate())),
        {},
    )
    for contract in dunned:
        facts = facts_loader.facts(contract)
        announcement = facts.progress.announcement
        cut = earliest_cut(facts, announcement.sent_on or announcement.written_on) if announcement else None
        found[contract.pk] = {"stage": facts.progress.stage, "earliest_cut": cut}
    return found


def _account(contract: Contract, dunning: dict[str, Any] | None, payment: Payment | None) -> dict[str, Any]:
    entries = list(contract.entries.all())
    return {
        "contract": contract.number,
        "balance": sum_of(entry.total for entry in entries),
        "supply_end": contract.supply_end,
        "installment": _installment(contract),
        "next_payment": payment and {"date": payment.day, "amount": payment.amount, "method": payment.method},
        "invoices": [_invoice(bill) for bill in contract.bills.all()],
        "old_bills": [_old_bill(bill) for bill in contract.old_bills.all()],
        # A payment is an item only while some of it is unused.
        "items": [_item(entry) for entry in entries if entry.kind not in PAYMENTS or entry.open],
        "payments": [
            {"date": entry.date, "amount": -entry.amount, "purpose": entry.text}
            for entry in entries
            if entry.kind in PAYMENTS
        ],
        "letters": [
            {
                "kind": document.kind,
                "date": document.date,
                "sent": document.sent_on,
                "file": document.file.path if document.file else None,
                "channel": document.channel or None,
            }
            for document in contract.documents.all()
        ],
        "dunning": dunning,
        "clarifications": [
            {"reason": case.reason, "text": case.text} for case in contract.clarifications.all()
        ],
    }


def _installment(contract: Contract) -> Decimal | None:
    if plans := contract.plans.all():
        return next((plan.amount for plan in plans if plan.replaced_from is None), None)
    takeover = getattr(contract, "takeover", None)
    return takeover.computed_installment if takeover and not contract.is_finished else None


def _old_bill(bill: OldBill) -> dict[str, Any]:
    figures = {name: getattr(bill, name) for name in ("number", "date", "start", "end", "kwh", "gross")}
    return figures | {"file": bill.file.path if bill.file else None}


def _invoice(bill: Bill) -> dict[str, Any]:
    return {
        **{
            name: getattr(bill, name)
            for name in ("number", "kind", "date", "start", "end", "kwh", "estimated")
        },
        **{name: getattr(bill, name).amount for name in ("net", "vat", "gross", "paid")},
        "due_date": bill.entry.payable_on or bill.entry.due_date,
        "annual_kwh": bill.annual_kwh,
        "cancelled": not bill.is_valid and bill.kind != BillKind.CANCELLATION,
    }


def _item(entry: Entry) -> dict[str, Any]:
    return {
        "kind": entry.kind,
        "due_date": entry.payable_on or entry.due_date,
        "amount": entry.amount + ZERO,
        "open": entry.open_amount + ZERO,
        "text": entry.label,
        "refund_by": entry.refund_by,
        "reference": entry.reference,
    }
