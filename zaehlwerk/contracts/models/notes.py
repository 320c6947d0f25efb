from django.conf import settings
from django.db import models

from zaehlwerk.contracts.models.contract import Contract


class Note(models.Model):
    """What a clerk wants the next one to know."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="notes")
    date = models.DateField("Datum")
    text = models.TextField("Text")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", related_name="+")
    pinned = models.BooleanField("Angeheftet", default=False)

    class Meta:
        verbose_name = "Notiz"
        verbose_name_plural = "Notizen"

    def __str__(self) -> str:
        return self.text
