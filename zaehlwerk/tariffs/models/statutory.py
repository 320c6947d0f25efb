from django.db import models
from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField, day_field
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import MasterData
from zaehlwerk.tariffs.rates import RateCode


def _codes_with_units() -> list[tuple[str, str]]:
    return [(code.value, f"{code.label} ({code.unit})") for code in RateCode]


class StatutoryRate(MasterData):
    code = models.CharField("Art", max_length=30, choices=_codes_with_units)
    valid_from = day_field("Gültig ab")
    valid_to = day_field(
        "Bekannt bis",
        null=True,
        blank=True,
        help_text="Bei jährlich festgesetzten Sätzen das Jahresende. Ein späterer Satz löst diesen immer ab.",
    )
    value = models.DecimalField(
        "Satz", max_digits=9, decimal_places=5, help_text="Netto. 0, wenn die Abgabe entfallen ist."
    )
    source = LineField("Rechtsgrundlage", max_length=120)
    is_stand_in = models.BooleanField("Platzhalter der Demo", default=False, editable=False)

    class Meta:
        verbose_name = "Gesetzlicher Satz"
        verbose_name_plural = "Gesetzliche Sätze"
        ordering = ["code", "valid_from"]
        constraints = [
            models.UniqueConstraint(fields=["code", "valid_from"], name="statutory_rate_once"),
            check(
                "statutory_rate_order",
                Q(valid_to=None) | Q(valid_to__gte=F("valid_from")),
                "Das Ende kann nicht vor dem Beginn liegen.",
            ),
            check(
                "statutory_rate_vat",
                ~Q(code__startswith="vat_") | Q(value__gte=0, value__lt=100),
                "Ein Umsatzsteuersatz liegt zwischen 0 und 100 Prozent.",
            ),
        ]

    def __str__(self) -> str:
        return f"{RateCode(self.code).label} ab {german.day(self.valid_from)}"
