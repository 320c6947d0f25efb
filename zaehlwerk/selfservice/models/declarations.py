from datetime import date
from uuid import uuid4

from django.db import models
from django.utils import timezone

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Term


class DeclarationKind(Term):
    """Kündigung or Widerruf. The values are those of `EndReason`."""

    ORDINARY = "ordinary", "Ordentliche Kündigung"
    CHANGE = "change", "Kündigung wegen geänderter Preise oder Bedingungen"
    CAUSE = "cause", "Außerordentliche Kündigung"
    WITHDRAWAL = "withdrawal", "Widerruf"


class Declaration(models.Model):
    """A Kündigung or Widerruf as it was typed in. It counts from its receipt, matched or not."""

    key = models.UUIDField(default=uuid4, unique=True, editable=False)
    kind = models.CharField("Art", max_length=15, choices=DeclarationKind.choices)
    received_at = models.DateTimeField("Eingang")
    name = models.CharField("Name", max_length=200)
    number = models.CharField("Genannte Nummer", max_length=60, blank=True)
    street = models.CharField("Straße und Hausnummer", max_length=120, blank=True)
    postcode = models.CharField("PLZ", max_length=5, blank=True)
    wished_end = models.DateField("Gewünschtes Ende", null=True, blank=True)
    grounds = models.CharField("Grund", max_length=300, blank=True)
    email = models.EmailField("E-Mail")
    is_mailed = models.BooleanField("Eingang per E-Mail bestätigt", default=False)

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", null=True, related_name="declarations"
    )
    # The order that a Widerruf names, as long as it has no contract.
    order = models.ForeignKey(
        Order, models.SET_NULL, verbose_name="Auftrag", null=True, related_name="declarations"
    )
    remark = models.TextField("Vermerk", blank=True)
    closed_on = models.DateField("Erledigt am", null=True)

    class Meta:
        verbose_name = "Kündigung oder Widerruf online"
        verbose_name_plural = "Kündigungen und Widerrufe online"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} vom {german.day(self.received_on)}"

    @property
    def received_on(self) -> date:
        return timezone.localdate(self.received_at)

    @property
    def is_withdrawal(self) -> bool:
        return self.kind == DeclarationKind.WITHDRAWAL

    @property
    def receipt_title(self) -> str:
        return "Ihr Widerruf ist eingegangen" if self.is_withdrawal else "Ihre Kündigung ist eingegangen"

    @property
    def contents(self) -> list[tuple[str, str]]:
        """Returns what the receipt must repeat (§§ 312k(4), 356a(4) BGB), and no word of what was found."""
        time = timezone.localtime(self.received_at)
        end = german.day(self.wished_end) if self.wished_end else "zum frühestmöglichen Zeitpunkt"
        rows = {
            "Erklärung": self.get_kind_display(),
            "Eingegangen": f"am {german.day(self.received_on)} um {time:%H:%M:%S} Uhr",
            "Abgegeben mit": "„Widerruf bestätigen“" if self.is_withdrawal else "„jetzt kündigen“",
            "Name": self.name,
            "Vertrag oder Auftrag": self.number,
            "Verbrauchsstelle": ", ".join(filter(None, [self.street, self.postcode])),
            "Der Vertrag soll enden": "" if self.is_withdrawal else end,
            "Grund": self.grounds,
            "Bestätigung an": self.email,
        }
        return [(label, value) for label, value in rows.items() if value]
