"""A month of the ledger as double entries, summed by day. Each has the Sammeldebitor on its other side."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models.functions import Coalesce

from zaehlwerk.accounting import advances, opening, prepayments
from zaehlwerk.accounting.models import EarlierClosing, Purpose
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import DAY, Period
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
    ADJUSTMENTS = "adjustments", "Kulanz und sonstige Leistungen"
    WRITE_OFFS = "write_offs", "Ausbuchungen"
    MONEY = "money", "Zahlungen"
    OPENING = "opening", "Übernahme aus dem Altsystem"


# An Abschlag that is only demanded is no posting, and a transfer stays within the Sammeldebitor.
# Bills go to the revenue of their commodity.
_TREATMENT: dict[str, tuple[Topic, Purpose | None]] = {
    EntryKind.INVOICE: (Topic.BILLS, None),
    EntryKind.BONUS: (Topic.BILLS, None),
    EntryKind.CREDIT_NOTE: (Topic.BILLS, None),
    EntryKind.FEE: (Topic.FEES, Purpose.FEES),
    EntryKind.INTEREST: (Topic.FEES, Purpose.INTEREST),
    EntryKind.GOODWILL: (Topic.ADJUSTMENTS, Purpose.GOODWILL),
    EntryKind.CHARGE: (Topic.ADJUSTMENTS, Purpose.CHARGES),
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
    supplied_on: date | None = None
    """The Leistungsdatum, which only bills and fees have."""


@dataclass(frozen=True, slots=True)
class VatLine:
    label: str
    rate: Decimal
    net: Decimal
    vat: Decimal


class Journal:
    def __init__(self, month: Period) -> None:
        self.month = month
        self._net: dict[Posting, Decimal] = defaultdict(lambda: ZERO)
        self._vat: dict[Posting, Decimal] = defaultdict(lambda: ZERO)
        self._closed_earlier_until = EarlierClosing.until()
        self._add_entries()
        self._add_advances()
        self._add_prepayments()
        self._add_opening_balances()

    @property
    def was_closed_earlier(self) -> bool:
        """Tells whether the month was closed under the rules that `EarlierClosing` describes."""
        return self.month.end <= self._closed_earlier_until

    def _add_advances(self) -> None:
        day = self.month.end
        self._add(day, Topic.RECEIVED, Purpose.ADVANCES, advances.stock_changes(self.month))
        for (rate, net, vat), from_this_ledger in advances.deducted(self.month):
            self._add(day, Topic.DEDUCTED, Purpose.ADVANCES, [(rate, -net, -vat)])
            if from_this_ledger:
                self._add(day, Topic.RECEIVED, Purpose.ADVANCES, [(rate, net, vat)])

    def _add_prepayments(self) -> None:
        """Adds the change in money paid ahead. The first month after an upgrade so takes up all of it."""
        for day, sign in ((self.month.end, 1), (self.month.start - DAY, -1)):
            if day > self._closed_earlier_until:
                parts = ((rate, sign * net, sign * vat) for rate, net, vat in prepayments.paid_ahead(day))
                self._add(self.month.end, Topic.RECEIVED, Purpose.ADVANCES, parts)

    def _add_opening_balances(self) -> None:
        for (purpose, rate), amount in opening.changes_in(self.month).items():
            self._add(self.month.start, Topic.OPENING, purpose, [(rate, amount, ZERO)])

    def _add_entries(self) -> None:
        entries = Entry.objects.filter(
            booked_on__range=(self.month.start, self.month.end), is_taken_over=False
        )
        rows: Any = entries.exclude(kind=EntryKind.INSTALLMENT).values_list(
            "booked_on", "total", "taxes", "contract__supply_point__commodity", Coalesce("bill__end", "date"),
            "kind", "concedes__kind", "reverses__kind", "reverses__concedes__kind",
        )  # fmt: skip
        for day, total, stored, commodity, supplied_on, *kinds in rows.iterator(BATCH):
            kind, conceded, reversed_kind, reversed_conceded = kinds
            is_paid_out = kind == EntryKind.INTEREST and total < 0
            kind = reversed_kind or kind
            if kind == EntryKind.WAIVER:
                kind = conceded or reversed_conceded
            if kind not in (EntryKind.INSTALLMENT, EntryKind.TRANSFER):
                topic, purpose = _TREATMENT[kind]
                # § 246(2) HGB: interest on a security is an expense, not less income.
                purpose = Purpose.INTEREST_PAID if is_paid_out else purpose
                parts = taxes.parts(stored) if stored else [(ZERO, total, ZERO)]
                if topic not in (Topic.BILLS, Topic.FEES, Topic.ADJUSTMENTS) or self.was_closed_earlier:
                    supplied_on = None
                self._add(day, topic, purpose or Purpose(commodity), parts, supplied_on)

    def _add(
        self,
        day: date,
        topic: Topic,
        purpose: Purpose,
        parts: Iterable[taxes.Part],
        supplied_on: date | None = None,
    ) -> None:
        for rate, net, vat in parts:
            posting = Posting(day, topic, purpose, rate, supplied_on)
            self._net[posting] += net
            self._vat[posting] += vat

    @property
    def postings(self) -> list[tuple[Posting, Decimal]]:
        """Lists net amounts, and their VAT as postings of its own.

        A positive amount debits the Sammeldebitor.
        """
        vat = sum_by((replace(posting, purpose=Purpose.VAT), amount) for posting, amount in self._vat.items())
        return sorted((posting, amount) for posting, amount in (self._net | vat).items() if amount)

    @property
    def gross_postings(self) -> list[tuple[Posting, Decimal]]:
        """Amounts with their VAT in them, for accounts that work it out by themselves."""
        gross = ((posting, net + self._vat[posting]) for posting, net in self._net.items())
        return sorted((posting, amount) for posting, amount in gross if amount)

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
            if topic not in (Topic.MONEY, Topic.OPENING)
            for rate in sorted({rate for each, rate, _ in sums if each is topic}, reverse=True)
        ]
