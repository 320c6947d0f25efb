"""A Vertragskonto as `zaehlwerk accounts` prints it."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Prefetch

from zaehlwerk.billing.models import Bill, InstallmentPlan
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.kinds import PAYMENTS
from zaehlwerk.ledger.models import Entry


def accounts(contracts: ContractQuerySet) -> Iterator[dict[str, Any]]:
    loaded = contracts.order_by("number").prefetch_related(
        Prefetch("bills", Bill.objects.select_related("entry").order_by("pk")),
        Prefetch("entries", Entry.objects.order_by("due_date", "pk")),
        Prefetch("documents", Document.objects.defer("content").order_by("pk")),
        Prefetch("plans", InstallmentPlan.objects.filter(replaced_from=None)),
        Prefetch("clarifications", Clarification.objects.open()),
    )
    return map(_account, loaded.iterator(BATCH))


def _account(contract: Contract) -> dict[str, Any]:
    entries = list(contract.entries.all())
    return {
        "contract": contract.number,
        "balance": sum((entry.total.amount for entry in entries), ZERO),
        "supply_end": contract.supply_end,
        "installment": next((plan.installment.amount for plan in contract.plans.all()), None),
        "invoices": [_invoice(bill) for bill in contract.bills.all()],
        # A payment is an item only while some of it is unused.
        "items": [_item(entry) for entry in entries if entry.kind not in PAYMENTS or entry.open],
        "payments": [
            {"date": entry.date, "amount": -entry.total.amount, "purpose": entry.text}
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
        "dunning": None,
        "clarifications": [
            {"reason": case.reason, "text": case.text} for case in contract.clarifications.all()
        ],
    }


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
        "amount": entry.total.amount + ZERO,
        "open": entry.open.amount + ZERO,
        "text": entry.label,
        "refund_by": entry.refund_by,
    }
