from django.conf import settings
from django.db import models

from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Term


class LoadKind(Term):
    CONTRACTS = "contracts", "Verträge"
    OPEN_ITEMS = "open-items", "Offene Posten"
    PAYMENT_PLANS = "payment-plans", "Ratenpläne"
    OLD_BILLS = "old-bills", "Frühere Rechnungen"


class Load(models.Model):
    """A file of the takeover that has changed something. The rows that it created point to it."""

    kind = models.CharField("Inhalt", max_length=15, choices=LoadKind.choices)
    name = models.CharField("Datei", max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    day = models.DateField("Tag der Übernahme")
    summary = models.CharField("Ergebnis", max_length=200)
    loaded_at = models.DateTimeField("Geladen", auto_now_add=True)
    loaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", null=True, related_name="+"
    )
    taken_back_on = models.DateField("Zurückgenommen am", null=True)
    taken_back_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = "Geladene Datei"
        verbose_name_plural = "Geladene Dateien"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} aus „{self.name}“ zum {german.day(self.day)}"
