"""A month of the ledger as double entries, summed by day. Each has the Sammeldebitor on its other side."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.accounting import advances
from zaehlwerk.accounting.models import Purpose
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry


class Topic(Term):
    BILLS = "bills", "Rechnungen und Stornos"
    RECEIVED = "received", "Erhaltene Abschläge"
    DEDUCTED = "deducted", "In Rechnungen abgezogene Abschläge"
    FEES = "fees", "Pauschalen und Zinsen"
    WRITE_OFFS = "write_offs", "Ausbuchungen"
    MONEY = "money", "Zahlungen"


# An Abschlag that is only demanded is no posting, and a transfer stays within the Sammeldebitor.
# Bills go to the revenue of their commodity.
_TREATMENT: dict[str, tuple[Topic, Purpose | None]] = {
    EntryKind.INVOICE: (Topic.BILLS, None),
    EntryKind.BONUS: (Topic.BILLS, None),
    EntryKind.FEE: (Topic.FEES, Purpose.FEES),
    EntryKind.INTEREST: (Topic.FEES, Purpose.INTEREST),
    EntryKind.WRITE_OFF: (Topic.WRITE_OFFS, Purpose.WRITE_OFFS),
    EntryKind.DEPOSIT: (Topic.MONEY, Purpose.DEPOSITS),
    EntryKind.PAYMENT: (Topic.MONEY, Purpose.BANK),
    EntryKind.RETURN: (Topic.MONEY, Purpose.BANK),
    EntryKind.REFUND: (Topic.MONEY, Purpose.BANK),
    EntryKind.CASH: (Topic.MONEY, Purpose.CASH),
}


@dataclass(frozen=True, slots=True, order=True)
class Posting:
    day: date
    topic: Topic
    purpose: Purpose
    vat_rate: Decimal


@dataclass(frozen=True, slots=True)
class VatLine:
    label: str
    rate: Decimal
    net: Decimal
    vat: Decimal


class Journal:
    def __init__(self, month: Period) -> None:
        self.month = month
        self._sums: dict[Posting, Decimal] = defaultdict(lambda: ZERO)
        self._add_entries()
        self._add(month.end, Topic.RECEIVED, Purpose.ADVANCES, advances.stock_changes(month))
        for (rate, net, vat), from_this_ledger in advances.deducted(month):
            self._add(month.end, Topic.DEDUCTED, Purpose.ADVANCES, [(rate, -net, -vat)])
            if from_this_ledger:
                self._add(month.end, Topic.RECEIVED, Purpose.ADVANCES, [(rate, net, vat)])

    def _add_entries(self) -> None:
        entries = Entry.objects.filter(booked_on__range=(self.month.start, self.month.end))
        rows: Any = entries.exclude(kind=EntryKind.INSTALLMENT).values_list(
            "booked_on", "total", "taxes", "contract__supply_point__commodity",
            "kind", "concedes__kind", "reverses__kind", "reverses__concedes__kind",
        )  # fmt: skip
        for day, total, stored, commodity, kind, conceded, reversed_kind, reversed_conceded in rows.iterator(
            BATCH
        ):
            is_paid_out = kind == EntryKind.INTEREST and total < 0
            kind = reversed_kind or kind
            if kind == EntryKind.WAIVER:
                kind = conceded or reversed_conceded
            if kind not in (EntryKind.INSTALLMENT, EntryKind.TRANSFER):
                topic, purpose = _TREATMENT[kind]
                # § 246(2) HGB: interest on a security is an expense, not less income.
                purpose = Purpose.INTEREST_PAID if is_paid_out else purpose
                parts = taxes.parts(stored) if stored else [(ZERO, total, ZERO)]
                self._add(day, topic, purpose or Purpose(commodity), parts)

    def _add(self, day: date, topic: Topic, purpose: Purpose, parts: Iterable[taxes.Part]) -> None:
        for rate, net, vat in parts:
            self._sums[Posting(day, topic, purpose, rate)] += net
            self._sums[Posting(day, topic, Purpose.VAT, rate)] += vat

    @property
    def postings(self) -> list[tuple[Posting, Decimal]]:
        """A positive amount debits the Sammeldebitor."""
        return sorted((posting, amount) for posting, amount in self._sums.items() if amount)

    @property
    def vat_summary(self) -> list[VatLine]:
        sums = sum_by(
            ((each.topic, each.vat_rate, each.purpose is Purpose.VAT), amount)
            for each, amount in self.postings
        )
        return [
            VatLine(
                topic.label, rate, sums.get((topic, rate, False), ZERO), sums.get((topic, rate, True), ZERO)
            )
            for topic in Topic
            if topic is not Topic.MONEY
            for rate in sorted({rate for each, rate, _ in sums if each is topic}, reverse=True)
        ]
