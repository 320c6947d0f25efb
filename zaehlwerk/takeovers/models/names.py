"""What the old system's exports call our columns and tariffs."""

from django.db import models

from zaehlwerk.core.fields import LineField
from zaehlwerk.tariffs.models import Tariff


class ColumnName(models.Model):
    table = models.CharField("Tabelle", max_length=20)
    theirs = LineField("Im Altsystem", max_length=200)
    ours = models.CharField("In Zählwerk", max_length=60, blank=True, help_text="Leer: wird übergangen.")

    class Meta:
        verbose_name = "Zugeordnete Spalte"
        verbose_name_plural = "Zugeordnete Spalten"
        ordering = ["table", "theirs"]
        constraints = [models.UniqueConstraint(fields=["table", "theirs"], name="column_name_once")]

    def __str__(self) -> str:
        return f"{self.theirs} → {self.ours or 'übergehen'}"

    @classmethod
    def of(cls, table: str) -> dict[str, str]:
        return dict(cls.objects.filter(table=table).values_list("theirs", "ours"))


class TariffCode(models.Model):
    theirs = LineField("Im Altsystem", max_length=200, unique=True)
    tariff = models.ForeignKey(Tariff, models.CASCADE, verbose_name="Tarif", related_name="old_codes")

    class Meta:
        verbose_name = "Zugeordnetes Tarifkürzel"
        verbose_name_plural = "Zugeordnete Tarifkürzel"
        ordering = ["theirs"]

    def __str__(self) -> str:
        return f"{self.theirs} → {self.tariff}"
