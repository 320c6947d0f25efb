from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Self

from django.db import models
from django.db.models import Exists, F, OuterRef, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import AppendOnly, check
from zaehlwerk.core.money import as_decimal
from zaehlwerk.core.period import add_months
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.kinds import PAYMENTS, ArrangementKind, EntryKind, ObjectionKind
from zaehlwerk.mandates.models import Mandate


class Arrangement(models.Model):
    """Later dates agreed for open items. The items keep their nature, so a bill still finds its Abschläge."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="arrangements"
    )
    kind = models.CharField("Art", max_length=15, choices=ArrangementKind.choices)
    agreed_on = models.DateField("Vereinbart am")
    # [[date, amount], …], earliest first
    rates = models.JSONField(editable=False)
    ended_on = models.DateField("Beendet am", null=True, blank=True)

    class Meta:
        verbose_name = "Zahlungsvereinbarung"
        verbose_name_plural = "Zahlungsvereinbarungen"

    def __str__(self) -> str:
        return f"{self.get_kind_display()} vom {german.day(self.agreed_on)}"

    @property
    def rate_word(self) -> str:
        return "Stundung" if self.kind == ArrangementKind.DEFERRAL else "Rate"

    @property
    def schedule(self) -> list[tuple[date, Decimal]]:
        return [(date.fromisoformat(day), Decimal(amount)) for day, amount in self.rates]

    @schedule.setter
    def schedule(self, rates: Iterable[tuple[date, Decimal]]) -> None:
        self.rates = [[str(day), str(amount)] for day, amount in rates]


class EntryQuerySet(models.QuerySet["Entry"]):
    def unsettled(self) -> Self:
        return self.filter(~Q(open=0))

    def to_refund(self) -> Self:
        return self.unsettled().filter(open__lt=0, refund_by__isnull=False)

    def to_refund_nowhere(self, today: date) -> Self:
        mandates = Mandate.objects.usable_on(today).filter(contract=OuterRef("contract"))
        return self.to_refund().filter(~Exists(mandates), contract__payout_account=None)

    def awaiting_clock(self) -> Self:
        """Demands whose letter has gone out since they were posted."""
        return self.filter(payable_on=None, notice__received_on__isnull=False)


class Entry(models.Model):
    """A posting on a Vertragskonto. Positive amounts are owed by the customer."""

    CHANGING = ("open", "refund_by", "collecting", "arrangement")

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="entries")
    kind = models.CharField("Art", max_length=20, choices=EntryKind.choices)
    # Says what the entry is for, so that nothing is posted twice.
    key = models.CharField(max_length=100, unique=True, editable=False)
    date = models.DateField("Datum")
    booked_on = models.DateField(
        "Gebucht zum", db_index=True, help_text="Später, wenn der Monat schon abgeschlossen war."
    )
    text = models.CharField("Text", max_length=500, blank=True)
    reference = models.CharField("Beleg", max_length=40, blank=True)
    total = EuroField("Betrag")
    open = EuroField("Offen")
    vat_rate = models.DecimalField("USt.-Satz (%)", max_digits=7, decimal_places=5, null=True, blank=True)

    due_date = models.DateField("Fällig laut Schreiben")
    notice = models.ForeignKey(
        Document, models.PROTECT, verbose_name="Angefordert mit", null=True, blank=True, related_name="+"
    )
    payable_on = models.DateField(
        "Fällig",
        null=True,
        blank=True,
        help_text="Leer, solange die Zahlungsaufforderung nicht versandt ist.",
    )
    refund_by = models.DateField("Auszuzahlen bis", null=True, blank=True)
    taxes = models.JSONField(default=list, editable=False)
    collecting = models.BooleanField("Lastschrift unterwegs", default=False)
    arrangement = models.ForeignKey(
        Arrangement,
        models.PROTECT,
        verbose_name="Vereinbarung",
        null=True,
        blank=True,
        related_name="entries",
    )
    reverses = models.OneToOneField(
        "self", models.PROTECT, verbose_name="Hebt auf", null=True, blank=True, related_name="reversal"
    )
    concedes = models.ForeignKey(
        "self", models.PROTECT, verbose_name="Verzicht auf", null=True, blank=True, related_name="concessions"
    )

    # It came from another system, or corrects an entry that did. Its revenue and VAT were booked there.
    is_taken_over = models.BooleanField("Aus dem Altsystem", default=False)

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name = "Buchung"
        verbose_name_plural = "Buchungen"
        indexes = [
            models.Index(fields=["contract"], condition=~Q(open=0), name="entry_unsettled"),
            models.Index(fields=["contract"], condition=Q(payable_on=None), name="entry_without_clock"),
            models.Index(fields=["reference"], condition=~Q(reference=""), name="entry_reference"),
        ]
        constraints = [
            AppendOnly(
                name="entry_append_only",
                frozen=[
                    "contract", "kind", "key", "date", "reference", "total", "total_currency",
                    "open_currency", "vat_rate", "due_date", "notice", "booked_on", "taxes", "reverses",
                    "concedes", "is_taken_over",
                ],
                once=["payable_on", "refund_by"],
                personal=["text"],
                removable=True,
            ),
            check(
                "entry_open_within_total",
                Q(open__gte=0, open__lte=F("total")) | Q(open__lte=0, open__gte=F("total")),
                "Offen ist höchstens der gebuchte Betrag.",
            ),
            check(
                "entry_never_due_sooner",
                Q(payable_on=None) | Q(payable_on__gte=F("due_date")),
                "Nichts wird früher fällig als angekündigt.",
            ),
        ]  # fmt: skip

    def __str__(self) -> str:
        return f"{self.label}, {german.euro(self.total)}"

    @property
    def is_debt(self) -> bool:
        return self.amount > 0

    @property
    def amount(self) -> Decimal:
        """Returns `total` as a plain number, for calculating."""
        return as_decimal(self.total)

    @property
    def open_amount(self) -> Decimal:
        """Returns `open` as a plain number."""
        return as_decimal(self.open)

    @property
    def label(self) -> str:
        if self.kind in PAYMENTS:
            kind = EntryKind(self.kind).label
            return f"{kind} „{self.text}“" if self.text else kind
        return self.text


class Clearing(models.Model):
    """How much of a credit went to a debt. A negative amount takes that back."""

    debt = models.ForeignKey(Entry, models.PROTECT, verbose_name="Forderung", related_name="cleared_by")
    credit = models.ForeignKey(
        Entry, models.PROTECT, verbose_name="Ausgeglichen durch", related_name="clears"
    )
    date = models.DateField("Datum", db_index=True)
    total = EuroField("Betrag")

    class Meta:
        verbose_name = "Ausgleich"
        verbose_name_plural = "Ausgleiche"
        constraints = [
            AppendOnly(
                name="clearing_append_only",
                frozen=["debt", "credit", "date", "total", "total_currency"],
                removable=True,
            ),
            check(
                "clearing_not_empty",
                ~Q(total=0) & ~Q(debt=F("credit")),
                "Ein Ausgleich verbindet zwei Buchungen.",
            ),
        ]

    def __str__(self) -> str:
        return f"{german.euro(self.total)} am {german.day(self.date)}"


class Objection(models.Model):
    """The part of a debt that the customer contests. It is neither collected nor dunned."""

    entry = models.ForeignKey(Entry, models.PROTECT, verbose_name="Posten", related_name="objections")
    kind = models.CharField("Art", max_length=15, choices=ObjectionKind.choices)
    total = EuroField("Betrag")
    raised_on = models.DateField("Erhoben am")
    ended_on = models.DateField("Erledigt am", null=True, blank=True)

    class Meta:
        verbose_name = "Einwand"
        verbose_name_plural = "Einwände"

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {german.euro(self.total)} von {self.entry.label}"


class ClosedMonth(models.Model):
    """A month that has gone to the general ledger and takes no more entries."""

    month = models.DateField("Monat", unique=True)
    file = models.FileField("Buchungsstapel", max_length=200)

    class Meta:
        verbose_name = "Monatsabschluss"
        verbose_name_plural = "Monatsabschlüsse"
        ordering = ["-month"]
        constraints = [AppendOnly(name="closed_month_append_only", frozen=["month", "file"])]

    def __str__(self) -> str:
        return german.month(self.month)

    @classmethod
    def first_open_day(cls) -> date:
        latest = cls.objects.values_list("month", flat=True).first()
        return add_months(latest, 1) if latest else date.min


class Adjustment(models.Model):
    """A Kulanz or a one-off charge. It has an entry once it needs nobody's approval any more."""

    KINDS = (EntryKind.GOODWILL, EntryKind.CHARGE)

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="adjustments")
    kind = models.CharField("Art", max_length=15, choices=[(kind.value, kind.label) for kind in KINDS])
    date = models.DateField("Datum")
    reason = models.CharField("Grund", max_length=200)
    net = models.DecimalField("Netto (€)", max_digits=12, decimal_places=2)
    vat_rate = models.DecimalField("USt.-Satz (%)", max_digits=7, decimal_places=5)
    gross = models.DecimalField("Brutto (€)", max_digits=12, decimal_places=2)
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "Kulanz oder sonstige Leistung"
        verbose_name_plural = "Kulanz und sonstige Leistungen"

    def __str__(self) -> str:
        return f"{self.get_kind_display()} über {german.euro(self.gross)}"
