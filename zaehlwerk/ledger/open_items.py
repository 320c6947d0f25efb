"""What some accounts have open, and when each part of it is to be paid."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.money import sum_of
from zaehlwerk.ledger.kinds import ANCILLARY, EntryKind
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
        """Returns why nobody is to pay this claim now, or an empty text."""
        if self.objection:
            return str(self.objection.get_kind_display())
        return "Lastschrift unterwegs" if self.entry.collecting else ""

    @property
    def is_installment(self) -> bool:
        return self.entry.kind == EntryKind.INSTALLMENT and self.arrangement is None

    @property
    def may_be_debited(self) -> bool:
        """Excludes a payout or transfer that has lost its cover, which no letter announced as a debit."""
        return self.entry.kind not in (EntryKind.REFUND, EntryKind.TRANSFER)

    @property
    def is_collectible(self) -> bool:
        return not self.remark and self.may_be_debited

    def is_overdue(self, today: date) -> bool:
        return not self.remark and self.payable_on is not None and self.payable_on < today


@dataclass(frozen=True, slots=True)
class DebitUnderWay:
    """The part of an open item that a released debit asks for, until a statement shows it."""

    day: date
    amount: Decimal


class OpenItems:
    def __init__(self, contract_ids: Iterable[int], today: date) -> None:
        self.today, ids = today, list(contract_ids)
        entries = Entry.objects.unsettled().filter(contract__among=ids).order_by("pk")
        self._entries = grouped(entries, lambda entry: entry.contract_id)
        self._arrangements = Arrangement.objects.filter(contract__among=ids, ended_on=None).in_bulk()
        objections = Objection.objects.filter(entry__contract__among=ids, ended_on=None).order_by("pk")
        self._objections = grouped(objections, lambda objection: objection.entry_id)

    def open_items(self, contract_id: int) -> list[Entry]:
        return [entry for entry in self._entries[contract_id] if entry.open]

    def credits(self, contract_id: int) -> list[Entry]:
        return [entry for entry in self._entries[contract_id] if entry.open_amount < 0]

    def balance(self, contract_id: int) -> Decimal:
        return sum_of(entry.open for entry in self._entries[contract_id])

    def debits_under_way(self, contract_id: int) -> dict[int, DebitUnderWay]:
        """Returns them by the id of their entry."""
        return {
            entry.pk: self._debits[entry.pk]
            for entry in self._entries[contract_id]
            if entry.collecting and entry.pk in self._debits
        }

    @cached_property
    def _debits(self) -> dict[int, DebitUnderWay]:
        rows = Entry.objects.filter(contract__among=list(self._entries), collections__under_way=True)
        return {
            pk: DebitUnderWay(day, amount)
            for pk, day, amount in rows.values_list(
                "pk", "collections__instruction__date", "collections__amount"
            )
        }

    def claims(self, contract_id: int) -> list[Claim]:
        contested, rest = [], []
        for entry in self._entries[contract_id]:
            left = entry.open_amount
            # Whatever has been paid counts for the part that is not contested.
            for objection in self._objections.get(entry.pk, ()):
                if (part := min(left, objection.total.amount)) > 0:
                    contested.append(Claim(entry, part, entry.payable_on, objection=objection))
                    left -= part
            if left > 0:
                rest.append(Claim(entry, left, entry.payable_on))
        claims = contested
        for arrangement_id, same in grouped(rest, lambda claim: claim.entry.arrangement_id).items():
            arrangement = self._arrangements.get(arrangement_id)
            claims += _by_rate(same, arrangement) if arrangement else same
        return sorted(claims, key=lambda claim: claim.due_date)


def _by_rate(claims: list[Claim], arrangement: Arrangement) -> Iterator[Claim]:
    """Divides the open claims of an arrangement over its last rates. The entries stay as they are."""
    rates = deque(arrangement.schedule)
    # The first rates pay costs and interest (§ 367 BGB).
    in_order = sorted(claims, key=lambda claim: (claim.entry.kind not in ANCILLARY, claim.entry.due_date))
    for claim in reversed(in_order):
        rest = claim.amount
        while rest and rates:
            day, amount = rates.pop()
            part = min(rest, amount)
            rest -= part
            if part < amount:
                rates.append((day, amount - part))
            if part:
                yield Claim(claim.entry, part, claim.payable_on and max(day, claim.payable_on), arrangement)
        if rest:
            yield replace(claim, amount=rest)
