"""What some accounts have open, and when each part of it is to be paid."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Arrangement, Entry, Objection


@dataclass(frozen=True, slots=True)
class Claim:
    """An open debt, or the part of one that belongs to one agreed rate or one objection."""

    entry: Entry
    amount: Decimal
    payable_on: date | None
    """None until the letter that demands it has gone out."""
    arrangement: Arrangement | None = None
    objection: Objection | None = None

    @property
    def due_date(self) -> date:
        return self.payable_on or self.entry.due_date

    @property
    def label(self) -> str:
        return (
            f"{self.arrangement.rate_word} auf {self.entry.label}" if self.arrangement else self.entry.label
        )

    @property
    def remark(self) -> str:
        """Why nobody is to pay it now, if that is so."""
        if self.objection:
            return str(self.objection.get_kind_display())
        return "Lastschrift unterwegs" if self.entry.collecting else ""

    @property
    def is_collectible(self) -> bool:
        """A payout or transfer that has lost its cover was never announced as a debit."""
        return not self.remark and self.entry.kind not in (EntryKind.REFUND, EntryKind.TRANSFER)

    def is_overdue(self, today: date) -> bool:
        return not self.remark and self.payable_on is not None and self.payable_on < today


class OpenItems:
    def __init__(self, contract_ids: Iterable[int], today: date) -> None:
        self.today, ids = today, list(contract_ids)
        entries = Entry.objects.unsettled().filter(contract__in=ids).order_by("pk")
        self._entries = grouped(entries, lambda entry: entry.contract_id)
        self._arrangements = Arrangement.objects.filter(contract__in=ids, ended_on=None).in_bulk()
        objections = Objection.objects.filter(entry__contract__in=ids, ended_on=None).order_by("pk")
        self._objections = grouped(objections, lambda objection: objection.entry_id)

    def open_items(self, contract_id: int) -> list[Entry]:
        return [entry for entry in self._entries[contract_id] if entry.open]

    def credits(self, contract_id: int) -> list[Entry]:
        return [entry for entry in self._entries[contract_id] if entry.open.amount < 0]

    def balance(self, contract_id: int) -> Decimal:
        return sum((entry.open.amount for entry in self._entries[contract_id]), ZERO)

    def claims(self, contract_id: int) -> list[Claim]:
        debts = [entry for entry in self._entries[contract_id] if entry.open.amount > 0]
        claims: list[Claim] = []
        for arrangement_id, entries in grouped(debts, lambda entry: entry.arrangement_id).items():
            if arrangement := self._arrangements.get(arrangement_id):
                claims += _by_rate(entries, arrangement)
            else:
                claims += [Claim(entry, entry.open.amount, entry.payable_on) for entry in entries]
        return sorted(self._set_objections_apart(claims), key=lambda claim: claim.due_date)

    def _set_objections_apart(self, claims: list[Claim]) -> Iterator[Claim]:
        """Whatever has been paid counts for the part that is not contested."""
        used: dict[int, Decimal] = {}
        for claim in reversed(claims):
            rest = claim.amount
            for objection in self._objections.get(claim.entry.pk, ()):
                if part := min(rest, objection.total.amount - used.get(objection.pk, ZERO)):
                    used[objection.pk] = used.get(objection.pk, ZERO) + part
                    rest -= part
                    yield replace(claim, amount=part, objection=objection)
            if rest:
                yield replace(claim, amount=rest)


def _by_rate(entries: list[Entry], arrangement: Arrangement) -> Iterator[Claim]:
    """The entries stay what they are. What is open of them is the arrangement's last rates."""
    rates = deque(arrangement.schedule)
    for entry in sorted(entries, key=lambda entry: entry.due_date, reverse=True):
        rest = entry.open.amount
        while rest and rates:
            day, amount = rates.pop()
            part = min(rest, amount)
            rest -= part
            if part < amount:
                rates.append((day, amount - part))
            yield Claim(entry, part, entry.payable_on and max(day, entry.payable_on), arrangement)
        if rest:
            yield Claim(entry, rest, entry.payable_on)
