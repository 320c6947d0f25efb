from django.db import models

from zaehlwerk.contracts.models import Concern, Contract
from zaehlwerk.core import german


class ReportedReading(models.Model):
    """An odd reading from a customer. No bill sees it until a clerk has taken it over."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="reported_readings"
    )
    concern = models.OneToOneField(Concern, models.CASCADE, related_name="reported_reading")
    date = models.DateField("Abgelesen am")
    # {register id: value}
    values = models.JSONField(editable=False)
    summary = models.TextField("Stand")
    reason = models.CharField("Begründung", max_length=300, blank=True)
    photo = models.FileField("Foto", max_length=200, blank=True)

    class Meta:
        verbose_name = "Gemeldeter Zählerstand"
        verbose_name_plural = "Gemeldete Zählerstände"
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.summary} am {german.day(self.date)}"
