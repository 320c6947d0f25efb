from typing import Self

from django.db import models
from django.db.models import F, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import AppendOnly, check
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.kinds import EntryKind


class EntryQuerySet(models.QuerySet["Entry"]):
    def unsettled(self) -> Self:
        return self.filter(~Q(open=0))

    def awaiting_clock(self) -> Self:
        """Demands whose letter has gone out since they were posted."""
        return self.filter(payable_on=None, notice__received_on__isnull=False)


class Entry(models.Model):
    """A posting on a Vertragskonto. Positive amounts are owed by the customer."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="entries")
    kind = models.CharField("Art", max_length=20, choices=EntryKind.choices)
    # Says what the entry is for, so that nothing is posted twice.
    key = models.CharField(max_length=100, unique=True, editable=False)
    date = models.DateField("Gebucht am")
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

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name = "Buchung"
        verbose_name_plural = "Buchungen"
        indexes = [
            models.Index(fields=["contract"], condition=~Q(open=0), name="entry_unsettled"),
            models.Index(fields=["contract"], condition=Q(payable_on=None), name="entry_without_clock"),
        ]
        constraints = [
            AppendOnly(
                name="entry_append_only",
                frozen=[
                    "contract", "kind", "key", "date", "text", "reference", "total", "total_currency",
                    "open_currency", "vat_rate", "due_date", "notice",
                ],
                once=["payable_on", "refund_by"],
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
        return f"{self.label}, {german.euro(self.total.amount)}"

    @property
    def label(self) -> str:
        if self.kind == EntryKind.PAYMENT:
            return f"Zahlung „{self.text}“" if self.text else "Zahlung"
        return self.text


class Clearing(models.Model):
    """How much of a credit went to a debt."""

    debt = models.ForeignKey(Entry, models.PROTECT, verbose_name="Forderung", related_name="cleared_by")
    credit = models.ForeignKey(
        Entry, models.PROTECT, verbose_name="Ausgeglichen durch", related_name="clears"
    )
    date = models.DateField("Datum")
    total = EuroField("Betrag")

    class Meta:
        verbose_name = "Ausgleich"
        verbose_name_plural = "Ausgleiche"
        constraints = [
            AppendOnly(
                name="clearing_append_only", frozen=["debt", "credit", "date", "total", "total_currency"]
            ),
            check(
                "clearing_not_empty",
                ~Q(total=0) & ~Q(debt=F("credit")),
                "Ein Ausgleich verbindet zwei Buchungen.",
            ),
        ]

    def __str__(self) -> str:
        return f"{german.euro(self.total.amount)} am {german.day(self.date)}"
