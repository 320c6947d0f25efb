"""The Kontoauszug and the list of open items, for a page, a PDF or a letter."""

from dataclasses import replace
from datetime import date
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.period import Period
from zaehlwerk.ledger.models import Arrangement, ArrangementKind
from zaehlwerk.ledger.open_items import Claim, OpenItems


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


def open_list(contract: Contract, today: date, items: OpenItems | None = None) -> dict[str, Any]:
    """Returns the open items and the balance. Pass `items` where they are loaded already."""
    items = items or OpenItems([contract.pk], today)
    debts = [
        {
            "id": claim.entry.pk,
            "text": _rate_text(claim.arrangement) if claim.arrangement else claim.label,
            "due_date": claim.due_date,
            "amount": claim.amount,
            "overdue": claim.is_overdue(today),
            "remark": claim.remark,
            "is_rate": claim.arrangement is not None,
        }
        for claim in _with_whole_rates(items.claims(contract.pk))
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


def _rate_text(arrangement: Arrangement) -> str:
    return str(arrangement) if arrangement.kind == ArrangementKind.DEFERRAL else f"Rate: {arrangement}"


def _with_whole_rates(claims: list[Claim]) -> list[Claim]:
    """Joins the claims that make up one rate, since the customer knows it as one amount."""
    rates = grouped(
        (claim for claim in claims if claim.arrangement),
        lambda claim: (claim.arrangement, claim.due_date, claim.remark),
    )
    whole = [replace(parts[0], amount=sum_of(part.amount for part in parts)) for parts in rates.values()]
    others = [claim for claim in claims if not claim.arrangement]
    return sorted([*others, *whole], key=lambda claim: claim.due_date)
