import datetime
from collections.abc import Iterator
from decimal import Decimal
from itertools import takewhile
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Round

from zaehlwerk.billing.schedule import due_dates
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import AppendOnly, NoOverlap, check
from zaehlwerk.core.money import as_decimal
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Entry
from zaehlwerk.takeovers.models import Load


class Bill(models.Model):
    """An issued bill. Its document holds a copy of everything that it prints."""

    NUMBER_LETTER = "R"

    number = models.CharField("Rechnungsnummer", max_length=20, unique=True)
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="bills")
    kind = models.CharField("Art", max_length=15, choices=BillKind.choices)
    is_valid = models.BooleanField(
        "Gilt", default=True, help_text="Nein bei stornierten Rechnungen und bei Stornos."
    )
    date = models.DateField("Rechnungsdatum", db_index=True)
    start = models.DateField("Von")
    end = models.DateField("Bis")
    kwh = models.BigIntegerField("Verbrauch (kWh)")
    annual_kwh = models.BigIntegerField("Jahresverbrauch (kWh)")
    estimated = models.BooleanField("Geschätzt")
    net = EuroField("Netto")
    vat = EuroField("Umsatzsteuer")
    gross = EuroField("Brutto")
    demanded = EuroField("Geforderte Abschläge")
    paid = EuroField("Gezahlte Abschläge")
    # What the next bill builds on: {"states": [[meter id, register, value, source]], "kwh": {register: kWh}}
    carry = models.JSONField(editable=False)
    document = models.OneToOneField(Document, models.PROTECT, verbose_name="Schreiben", related_name="bill")
    entry = models.OneToOneField(Entry, models.PROTECT, verbose_name="Buchung", related_name="bill")

    class Meta:
        verbose_name = "Rechnung"
        verbose_name_plural = "Rechnungen"
        constraints = [
            AppendOnly(
                name="bill_append_only",
                frozen=[
                    "number", "contract", "kind", "date", "start", "end", "kwh", "annual_kwh", "estimated",
                    "net", "net_currency", "vat", "vat_currency", "gross", "gross_currency", "demanded",
                    "demanded_currency", "paid", "paid_currency", "carry", "document", "entry",
                ],
            ),
            NoOverlap(
                name="bill_each_day_once",
                owner="contract",
                start="start",
                end="end",
                only_if="is_valid",
                violation_error_message="Diese Tage sind schon abgerechnet.",
            ),
            check("bill_order", Q(end__gte=F("start")), "Der Zeitraum endet vor seinem Beginn."),
            check("bill_adds_up", Q(gross=Round(F("net") + F("vat"), 2)), "Brutto ist Netto plus Steuer."),
        ]  # fmt: skip

    def __str__(self) -> str:
        return self.number

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


class PlanQuerySet(models.QuerySet["InstallmentPlan"]):
    def running(self) -> Self:
        """Selects the plans that still have an Abschlag to raise."""
        return self.filter(
            Q(replaced_from=None) | Q(next_due__lt=F("replaced_from")),
            Q(contract__supply_end=None) | Q(next_due__lte=F("contract__supply_end")),
        )


class InstallmentPlan(models.Model):
    """An Abschlagsplan. It goes on until another replaces it or supply ends."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="plans")
    date = models.DateField("Festgesetzt am")
    installment = EuroField("Abschlag (€)")
    per_year = models.PositiveSmallIntegerField("Abschläge im Jahr")
    first_due = models.DateField("Erstmals fällig")
    next_due = models.DateField("Nächste Sollstellung", db_index=True)
    replaced_from = models.DateField("Abgelöst ab", null=True, blank=True)
    notice = models.ForeignKey(
        Document, models.PROTECT, verbose_name="Mitgeteilt mit", null=True, blank=True, related_name="+"
    )

    objects = PlanQuerySet.as_manager()

    class Meta:
        verbose_name = "Abschlagsplan"
        verbose_name_plural = "Abschlagspläne"
        constraints = [
            AppendOnly(
                name="plan_append_only",
                frozen=[
                    "contract",
                    "date",
                    "installment",
                    "installment_currency",
                    "per_year",
                    "first_due",
                    "notice",
                ],
                removable=True,
            ),
            check("plan_not_negative", Q(installment__gte=0), "Ein Abschlag ist nie negativ."),
            models.UniqueConstraint(
                fields=["contract"], condition=Q(replaced_from=None), name="plan_one_current"
            ),
        ]

    def __str__(self) -> str:
        return f"{german.euro(self.installment)} ab {german.day(self.first_due)}"

    @property
    def amount(self) -> Decimal:
        """Returns `installment` as a plain number, for calculating."""
        return as_decimal(self.installment)

    def dates_from(self, day: datetime.date) -> Iterator[datetime.date]:
        return due_dates(day, self.first_due.day, self.per_year)

    def coming(self, until: datetime.date) -> list[datetime.date]:
        """Returns the due dates up to this day that are not yet open items."""
        last = min(until, self.contract.supply_end or until)
        replaced = self.replaced_from or datetime.date.max
        return list(takewhile(lambda day: day <= last and day < replaced, self.dates_from(self.next_due)))


class ReadingRequest(models.Model):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="reading_requests")
    period_end = models.DateField()
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["contract", "period_end"], name="reading_request_once")
        ]

    def __str__(self) -> str:
        return f"{self.contract}, {german.day(self.period_end)}"


class Takeover(models.Model):
    """How a contract stood when it came from another system."""

    contract = models.OneToOneField(Contract, models.PROTECT, related_name="takeover")
    date = models.DateField("Übernommen am")
    unbilled_from = models.DateField("Erster eigener Abrechnungstag")
    interval_months = models.PositiveSmallIntegerField("Turnus im Altsystem", default=cycle.YEARLY)
    paid = EuroField("Gezahlte Abschläge im Altsystem")
    # The next three are empty for contracts that came with release 0.1.
    load = models.ForeignKey(Load, models.PROTECT, null=True, editable=False, related_name="takeovers")
    vat_rate = models.DecimalField("USt.-Satz darin (%)", max_digits=7, decimal_places=5, null=True)
    # Shown until the first night has announced an Abschlag.
    computed_installment = models.DecimalField(max_digits=12, decimal_places=2, null=True, editable=False)
    # It is never posted. The open items have to add up to it.
    stated_balance = models.DecimalField("Saldo laut Altsystem", max_digits=12, decimal_places=2, null=True)
    # Recognises the row when its file is loaded again.
    digest = models.CharField(max_length=64, editable=False)

    class Meta:
        verbose_name = "Übernahme"
        verbose_name_plural = "Übernahme"
        constraints = [check("takeover_paid", Q(paid__gte=0), "Gezahlte Abschläge sind nie negativ.")]

    def __str__(self) -> str:
        return f"Übernahme am {german.day(self.date)}"
