from django.db import models

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Term


class AnnouncedKind(Term):
    INSTALLMENT = "installment", "Abschlag nach Abzug eines Guthabens"
    REFUND = "refund", "Auszahlung"


class AnnouncedAmount(models.Model):
    """An amount that the last letter named and that holds only while a credit stays as it is."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="+")
    kind = models.CharField("Art", max_length=15, choices=AnnouncedKind.choices)
    # An Abschlag's due date, or the day on which a refund was announced.
    date = models.DateField("Datum")
    amount = models.DecimalField("Betrag (€)", max_digits=12, decimal_places=2)

    class Meta:
        verbose_name = "Angekündigter Betrag"
        verbose_name_plural = "Angekündigte Beträge"
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {german.euro(self.amount)}"
