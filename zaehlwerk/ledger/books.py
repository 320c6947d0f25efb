"""The one way to change accounts."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger.allocation import Debt, allocate
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Clearing, Entry


class Books:
    """The open items of some accounts, locked, changed in memory and saved in bulk.

    Use it within a transaction.
    """

    def __init__(self, contract_ids: Iterable[int], today: date) -> None:
        self.today = today
        locked = list(Contract.objects.lock(contract_ids).values_list("pk", flat=True))
        entries = Entry.objects.unsettled().filter(contract__in=locked).order_by("pk")
        self._entries = grouped(entries, lambda entry: entry.contract_id)
        self._new: list[Entry] = []
        self._changed: dict[int, Entry] = {}
        self._clearings: list[Clearing] = []

    def open_items(self, contract_id: int) -> list[Entry]:
        return [entry for entry in self._entries[contract_id] if entry.open]

    def balance(self, contract_id: int) -> Decimal:
        return sum((entry.open.amount for entry in self._entries[contract_id]), ZERO)

    def post(self, contract_id: int, kind: EntryKind, total: Decimal, *, key: str, **details: Any) -> Entry:
        """Adds an entry, by default dated today and due at once. `settle` then clears it."""
        details.setdefault("date", self.today)
        details.setdefault("due_date", details["date"])
        details.setdefault("payable_on", details["due_date"])
        entry = Entry(contract_id=contract_id, kind=kind, key=key, total=total, open=total, **details)
        self._entries[contract_id].append(entry)
        self._new.append(entry)
        return entry

    def settle(self, contract_id: int) -> None:
        """Sets each open credit, oldest first, against the open debts."""
        entries = self.open_items(contract_id)
        for credit in (entry for entry in entries if entry.open.amount < 0):
            debts = [
                Debt(index, EntryKind(entry.kind), entry.due_date, entry.open.amount, entry.reference)
                for index, entry in enumerate(entries)
                if entry.open.amount > 0 and self._may_clear(credit, entry)
            ]
            purpose = credit.text if credit.kind == EntryKind.PAYMENT else ""
            for index, share in allocate(-credit.open.amount, debts, max(credit.date, self.today), purpose):
                self.clear(entries[index], credit, share)

    def _may_clear(self, credit: Entry, debt: Entry) -> bool:
        # A credit that is to be paid out is not nibbled at by coming Abschläge (§ 40c(3) EnWG).
        return credit.refund_by is None or (debt.payable_on is not None and debt.payable_on < self.today)

    def clear(self, debt: Entry, credit: Entry, share: Decimal) -> None:
        debt.open = debt.open.amount - share
        credit.open = credit.open.amount + share
        self._touch(debt, credit)
        self._clearings.append(Clearing(debt=debt, credit=credit, total=share, date=self.today))

    def earmark_for_refund(self, contract_id: int, deadline: date) -> None:
        for entry in self.open_items(contract_id):
            if entry.open.amount < 0 and entry.refund_by is None:
                entry.refund_by = deadline
                self._touch(entry)

    def _touch(self, *entries: Entry) -> None:
        self._changed |= {entry.pk: entry for entry in entries if entry.pk}

    def save(self) -> None:
        Entry.objects.bulk_create(self._new)
        update_rows(list(self._changed.values()), "open", "refund_by")
        Clearing.objects.bulk_create(self._clearings)
        self._new, self._changed, self._clearings = [], {}, []
