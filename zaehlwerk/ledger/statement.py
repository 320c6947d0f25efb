"""The Kontoauszug and the list of open items, for a page, a PDF or a letter."""

from datetime import date
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.period import Period
from zaehlwerk.ledger.open_items import OpenItems


def statement(contract: Contract, period: Period, today: date) -> dict[str, Any]:
    balance = opening = contract.entries.filter(date__lt=period.start).aggregate(sum=euro_sum("total"))["sum"]
    rows = []
    for entry in contract.entries.filter(date__range=(period.start, period.end)).order_by("date", "pk"):
        balance += entry.amount
        rows.append({"date": entry.date, "text": entry.label, "amount": entry.amount, "balance": balance})
    return {
        "period": period,
        "opening": opening,
        "rows": rows,
        "closing": balance,
        **open_list(contract, today),
    }


def open_list(contract: Contract, today: date) -> dict[str, Any]:
    items = OpenItems([contract.pk], today)
    debts = [
        {
            "id": claim.entry.pk,
            "text": claim.label,
            "due_date": claim.due_date,
            "amount": claim.amount,
            "overdue": claim.is_overdue(today),
            "remark": claim.remark,
        }
        for claim in items.claims(contract.pk)
    ]
    credits = [
        {
            "id": credit.pk,
            "text": credit.label,
            "due_date": credit.refund_by or credit.date,
            "amount": credit.open_amount,
            "remark": "auszuzahlen" if credit.refund_by else "Guthaben",
        }
        for credit in items.credits(contract.pk)
    ]
    return {"open_items": debts + credits, "balance": items.balance(contract.pk)}
