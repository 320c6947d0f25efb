from decimal import Decimal

from django.conf import settings
from django.db import models
from django.db.models import Q

from zaehlwerk.billing.models.bills import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Term


class Correction(models.Model):
    reason = models.CharField("Grund", max_length=300)
    traceable = models.BooleanField(
        "Der Fehler lässt sich über den letzten Ablesezeitraum hinaus feststellen"
    )
    automatic = models.BooleanField("Vom Nachtlauf vorgeschlagen", default=False)
    proposed_on = models.DateField("Vorgeschlagen am")
    proposed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", null=True, related_name="+"
    )

    class Meta:
        verbose_name = "Korrektur"
        verbose_name_plural = "Korrekturen"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Korrektur vom {german.day(self.proposed_on)}"


class ItemState(Term):
    NEW = "new", "Wird berechnet"
    TRIED = "tried", "Wartet auf Freigabe"
    FAILED = "failed", "Nicht möglich"
    RELEASED = "released", "Wird gebucht"
    DONE = "done", "Gebucht"
    DROPPED = "dropped", "Verworfen"


class CorrectionItem(models.Model):
    """One contract's bills from `bill` on, with their sums before and after."""

    correction = models.ForeignKey(Correction, models.CASCADE, verbose_name="Korrektur", related_name="items")
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="corrections")
    bill = models.ForeignKey(Bill, models.PROTECT, verbose_name="Ab Rechnung", related_name="+")
    state = models.CharField("Stand", max_length=10, choices=ItemState.choices, default=ItemState.NEW.value)
    problem = models.TextField("Hinweis", blank=True)
    old_kwh = models.BigIntegerField("kWh bisher", null=True)
    new_kwh = models.BigIntegerField("kWh neu", null=True)
    old_gross = models.DecimalField("Betrag bisher", max_digits=12, decimal_places=2, null=True)
    new_gross = models.DecimalField("Betrag neu", max_digits=12, decimal_places=2, null=True)

    class Meta:
        verbose_name = "Korrektur eines Vertrags"
        verbose_name_plural = "Korrekturen je Vertrag"
        indexes = [
            models.Index(
                fields=["state"], condition=~Q(state__in=["done", "dropped"]), name="correction_pending"
            )
        ]

    def __str__(self) -> str:
        return f"Ab {self.bill}"

    @property
    def difference(self) -> Decimal | None:
        return None if self.new_gross is None or self.old_gross is None else self.new_gross - self.old_gross


class ReadingWatch(models.Model):
    """Up to which entry of the readings' history the nightly run has looked."""

    seen = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.seen)
