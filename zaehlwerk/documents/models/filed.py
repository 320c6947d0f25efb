from pathlib import PurePath

from django.conf import settings
from django.db import models
from django.utils.text import slugify

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField


class FiledDocument(models.Model):
    """A scan, photo or e-mail that has reached us about a contract."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="filed")
    date = models.DateField("Eingang")
    title = LineField("Bezeichnung", max_length=120)
    file = models.FileField("Datei", max_length=200)
    sha256 = models.CharField("SHA-256", max_length=64)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", null=True, related_name="+"
    )

    class Meta:
        verbose_name = "Abgelegtes Dokument"
        verbose_name_plural = "Abgelegte Dokumente"

    def __str__(self) -> str:
        return f"{self.title} vom {german.day(self.date)}"

    @property
    def download_name(self) -> str:
        return f"{slugify(self.title) or 'dokument'}_{self.date}{PurePath(str(self.file)).suffix}"
