"""The one way to change accounts."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any
from uuid import uuid4

from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.money import Amount, sum_of
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.allocation import Debt, allocate, names_rate
from zaehlwerk.ledger.kinds import PAYMENTS, EntryKind
from zaehlwerk.ledger.models import Clearing, ClosedMonth, Entry
from zaehlwerk.ledger.open_items import Claim, OpenItems

EARLY_RATE = timedelta(days=7)


class Books(OpenItems):
    """The open items of some accounts, locked, changed in memory and saved in bulk.

    Use it within a transaction.
    """

    def __init__(self, contract_ids: Iterable[int], today: date) -> None:
        super().__init__(Contract.objects.lock(contract_ids).values_list("pk", flat=True), today)
        self._new: list[Entry] = []
        self._changed: dict[int, Entry] = {}
        self._clearings: list[Clearing] = []

    @cached_property
    def _first_open_day(self) -> date:
        return ClosedMonth.first_open_day()

    def post(self, contract_id: int, kind: EntryKind, total: Amount, **details: Any) -> Entry:
        """Adds an entry, by default dated today and due at once. `settle` then clears it.

        Whatever a repeated run could post twice names itself with a `key`. An entry counts for its date,
        or for `booked_on` if that is given, but never for a closed month.
        """
        day = details.setdefault("date", self.today)
        details.setdefault("key", f"{kind}:{uuid4().hex}")
        details.setdefault("due_date", day)
        details.setdefault("payable_on", details["due_date"])
        booked_on = max(details.pop("booked_on", day), self._first_open_day)
        entry = Entry(
            contract_id=contract_id, kind=kind, total=total, open=total, booked_on=booked_on, **details
        )
        self._entries[contract_id].append(entry)
        self._new.append(entry)
        return entry

    def settle(self, contract_id: int) -> None:
        """Sets each open credit, oldest first, against the open debts."""
        for credit in self.credits(contract_id):
            claims = [claim for claim in self.claims(contract_id) if self._may_clear(credit, claim)]
            debts = [
                Debt(
                    key=index,
                    kind=EntryKind(claim.entry.kind),
                    due_date=claim.due_date,
                    open=claim.amount,
                    reference=claim.entry.reference,
                    is_rate=claim.arrangement is not None,
                    contested=claim.objection is not None,
                )
                for index, claim in enumerate(claims)
            ]
            purpose = credit.text if credit.kind in PAYMENTS else ""
            for index, share in allocate(-credit.open_amount, debts, max(credit.date, self.today), purpose):
                self.clear(claims[index].entry, credit, share)

    def _may_clear(self, credit: Entry, claim: Claim) -> bool:
        if credit.refund_by:
            # A credit that is to be paid out is not nibbled at by coming Abschläge (§ 40c(3) EnWG).
            return claim.is_overdue(self.today)
        if claim.arrangement and credit.kind in PAYMENTS and claim.due_date > self.today + EARLY_RATE:
            # Early money is more likely the next Abschlag than a rate, unless it pays off everything.
            return names_rate(credit.text) or self.balance(credit.contract_id) <= 0
        return not claim.entry.collecting

    def clear(self, debt: Entry, credit: Entry, share: Decimal, day: date | None = None) -> None:
        """Sets a credit against a debt. A negative share takes a clearing back."""
        debt.open = debt.open_amount - share
        credit.open = credit.open_amount + share
        self.touch(debt, credit)
        if day is None:
            # VAT belongs to the month in which the money came, even if the statement came later.
            is_fresh = share > 0 and not (debt.pk and credit.pk)
            day = max(debt.booked_on, credit.date) if is_fresh else self.today
        self._clearings.append(
            Clearing(debt=debt, credit=credit, total=share, date=max(day, self._first_open_day))
        )

    def offset(self, one: Entry, other: Entry) -> None:
        """Clears two entries against each other, if one is a debt and the other a credit."""
        credit, debt = sorted((one, other), key=lambda entry: entry.open)
        if (share := min(-credit.open_amount, debt.open_amount)) > 0:
            self.clear(debt, credit, share)

    def draw_on(self, credits: Iterable[Entry], debt: Entry) -> None:
        for credit in credits:
            self.offset(credit, debt)

    def own(self, entry: Entry) -> Entry:
        """Returns the books' own copy of a stored entry, which is settled if they did not have it."""
        known = self._entries[entry.contract_id]
        if entry not in known:
            entry.open = Decimal("0.00")
            known.append(entry)
        return known[known.index(entry)]

    def reverse(self, entries: Sequence[Entry], kind: EntryKind, text: str, **details: Any) -> list[Entry]:
        """Takes stored entries back: what they cleared is open again, and a counter-entry clears them."""
        if not entries:
            return []
        self.save()
        rows = Clearing.objects.filter(Q(debt__in=entries) | Q(credit__in=entries)).order_by("pk")
        pairs = grouped(rows.select_related("debt", "credit"), lambda row: (row.debt, row.credit))
        for (debt, credit), clearings in pairs.items():
            if share := sum_of(row.total for row in clearings):
                # A return counts for the day on which the bank booked it, even if the statement came later.
                day = max(details.get("date", self.today), *(row.date for row in clearings))
                self.clear(self.own(debt), self.own(credit), -share, day)
        counters = []
        for entry in map(self.own, entries):
            total = entry.total
            counter = self.post(
                entry.contract_id,
                kind,
                -total,
                **{
                    "text": f"{text}: {entry.label}"[:500],
                    "reverses": entry,
                    "taxes": taxes.negated(entry.taxes),
                    **details,
                },
            )
            self.offset(entry, counter)
            counters.append(counter)
        return counters

    def earmark_for_refund(self, contract_id: int, deadline: date) -> None:
        for entry in self.credits(contract_id):
            if entry.refund_by is None:
                entry.refund_by = deadline
                self.touch(entry)

    def touch(self, *entries: Entry) -> None:
        """Marks entries that were changed in memory."""
        self._changed |= {entry.pk: entry for entry in entries if entry.pk}

    def save(self) -> None:
        insert_rows(self._new)
        update_rows(list(self._changed.values()), *Entry.CHANGING)
        insert_rows(self._clearings)
        self._new, self._changed, self._clearings = [], {}, []
