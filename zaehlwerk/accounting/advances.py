"""VAT on Abschläge is owed when they are received (§ 13(1) Nr. 1a UStG), until a bill takes their place.

Nothing records this as it happens. A month's figure is the stock of Abschläge received and not yet billed
at its end, less the stock at its start, plus what its bills deducted. Returns and Stornos need no rule.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing.models import Bill
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Clearing
from zaehlwerk.takeovers.models.accounts import billed_by_old_system

_NEVER = date.max


def stock_changes(month: Period) -> Iterator[taxes.Part]:
    within = month.start, month.end
    touched = {
        *_receipts().filter(date__range=within).values_list("debt__contract", flat=True).distinct(),
        *Bill.objects.filter(entry__booked_on__range=within).values_list("contract", flat=True),
    }
    for chunk in batched(sorted(touched), BATCH):
        for _, day, amount, rate in stock(chunk, month.end, month.start - DAY):
            yield taxes.within(amount if day == month.end else -amount, rate)


def stock(contract_ids: list[int], *days: date) -> Iterator[tuple[int, date, Decimal, Decimal]]:
    """Yields contract, day, amount and VAT rate of each Abschlag that was received and unbilled on a day."""
    fields = "contract", "start", "end", "kind", "entry__booked_on", "entry__reversal__booked_on"
    bills = grouped(
        Bill.objects.filter(contract__in=contract_ids, entry__reverses=None).values_list(*fields), _first
    )
    rows = _receipts().filter(debt__contract__in=contract_ids, date__lte=max(days))
    flows: Any = rows.values_list(
        "debt", "debt__contract", "debt__due_date", "debt__vat_rate", "date", "total"
    )
    for same in grouped(flows, _first).values():
        _, contract_id, due_date, rate, *_ = same[0]
        billed = [
            (since, until or _NEVER)
            for _, start, end, kind, since, until in bills[contract_id]
            if start <= due_date and (due_date <= end or kind == BillKind.FINAL)
        ]
        for day in days:
            if not any(since <= day < until for since, until in billed):
                yield contract_id, day, sum((row[5] for row in same if row[4] <= day), Decimal(0)), rate


def _receipts() -> QuerySet[Clearing]:
    clearings = Clearing.objects.filter(debt__kind=EntryKind.INSTALLMENT).exclude(
        credit__reverses__kind=EntryKind.INSTALLMENT
    )
    # An Abschlag that the old system has billed is an ordinary receivable, whose VAT is declared.
    return clearings.exclude(billed_by_old_system("debt__"), debt__is_taken_over=True)


def _first(row: tuple[Any, ...]) -> int:
    return int(row[0])


def deducted(month: Period) -> Iterator[tuple[taxes.Part, bool]]:
    """Yields what the month's bills deducted and Stornos gave back, and whether this ledger received it."""
    for sign, field in ((1, "entry__booked_on"), (-1, "entry__reversal__booked_on")):
        bills = Bill.objects.filter(entry__reverses=None, **{f"{field}__range": (month.start, month.end)})
        for advances in bills.values_list("document__content__advances", flat=True).iterator(BATCH):
            for advance in advances:
                gross, rate = sign * Decimal(advance["received"]), Decimal(advance["vat_rate"])
                yield taxes.within(gross, rate), advance["due_date"] is not None
