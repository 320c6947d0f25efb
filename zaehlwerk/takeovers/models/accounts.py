"""What an account held in the old system."""

from typing import Self

from django.db import models
from django.db.models import F, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField
from zaehlwerk.core.guards import check
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.ledger.models import Arrangement, Entry
from zaehlwerk.takeovers.models.loads import Load


class OldKind(Term):
    INVOICE = "invoice", "Rechnung"
    INSTALLMENT = "installment", "Abschlag"
    FEE = "fee", "Kosten"
    INTEREST = "interest", "Zinsen"
    CREDIT = "credit", "Guthaben"
    SECURITY = "security", "Sicherheit"


DEBTS = (OldKind.INVOICE, OldKind.INSTALLMENT, OldKind.FEE, OldKind.INTEREST)


def billed_by_old_system(path: str = "") -> Q:
    """Selects what fell due in days that the old system has billed. `path` leads to the item or entry."""
    first_day = F(f"{path}contract__takeover__unbilled_from")
    return Q(**{f"{path}due_date__lt": first_day}) | Q(**{f"{path}contract__supply_end__lt": first_day})


class OldItemQuerySet(models.QuerySet["OldItem"]):
    def in_force(self) -> Self:
        """Leaves out the items that were withdrawn, which stay so that their file is recognised."""
        return self.filter(amount__gt=0)

    def debts(self) -> Self:
        return self.in_force().filter(kind__in=DEBTS)


class OldItem(models.Model):
    """An open item, credit or security as it was taken over. Its entry says what has become of it."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="old_items")
    load = models.ForeignKey(Load, models.PROTECT, null=True, editable=False, related_name="items")
    kind = models.CharField("Art", max_length=15, choices=OldKind.choices)
    reference = LineField("Beleg", max_length=40)
    issued_on = models.DateField("Datum", null=True)
    due_date = models.DateField("Fällig")
    amount = models.DecimalField("Betrag (€)", max_digits=12, decimal_places=2)
    vat_rate = models.DecimalField("USt.-Satz (%)", max_digits=7, decimal_places=5, null=True)
    text = models.CharField("Text", max_length=400, blank=True)
    disputed = models.DecimalField("Bestritten (€)", max_digits=12, decimal_places=2, default=0)
    reminded_on = models.DateField("Gemahnt am", null=True)
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, editable=False, related_name="old_item")
    # Recognises the rows of this Beleg when their file is loaded again.
    digest = models.CharField(max_length=64, editable=False)

    objects = OldItemQuerySet.as_manager()

    class Meta:
        verbose_name = "Posten aus dem Altsystem"
        verbose_name_plural = "Posten aus dem Altsystem"
        constraints = [
            check(
                "old_item_amounts",
                Q(disputed__gte=0, amount__gte=F("disputed")),
                "Bestritten ist höchstens der Betrag, und keiner von beiden ist negativ.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.reference} über {german.euro(self.amount)}"


class OldPlan(models.Model):
    """Marks agreed rates that came from the old system."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="old_plans")
    load = models.ForeignKey(Load, models.PROTECT, null=True, editable=False, related_name="plans")
    arrangement = models.OneToOneField(Arrangement, models.PROTECT, related_name="old_plan")
    # Recognises the contract's rows when their file is loaded again.
    digest = models.CharField(max_length=64, editable=False)

    class Meta:
        verbose_name = "Ratenplan aus dem Altsystem"
        verbose_name_plural = "Ratenpläne aus dem Altsystem"

    def __str__(self) -> str:
        return str(self.arrangement)


class OldBill(models.Model):
    """A bill of the old system. It is history only, and nothing is posted for it."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="old_bills")
    load = models.ForeignKey(Load, models.PROTECT, editable=False, related_name="bills")
    number = LineField("Nummer", max_length=40)
    date = models.DateField("Rechnungsdatum", null=True)
    start = models.DateField("Von")
    end = models.DateField("Bis")
    kwh = models.PositiveIntegerField("Verbrauch (kWh)")
    gross = models.DecimalField("Brutto (€)", max_digits=12, decimal_places=2)
    file = models.FileField("Datei", max_length=200, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)

    class Meta:
        verbose_name = "Rechnung aus dem Altsystem"
        verbose_name_plural = "Rechnungen aus dem Altsystem"
        ordering = ["end"]
        constraints = [
            models.UniqueConstraint(fields=["contract", "number"], name="old_bill_once"),
            check("old_bill_order", Q(end__gte=F("start")), "Der Zeitraum endet vor seinem Beginn."),
        ]

    def __str__(self) -> str:
        return f"Rechnung {self.number}"

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)

    @property
    def download_name(self) -> str:
        return f"{self}.pdf".replace("/", "-").replace(" ", "_")
