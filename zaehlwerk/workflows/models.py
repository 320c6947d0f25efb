from django.conf import settings
from django.db import models

from zaehlwerk.core import german


class Run(models.Model):
    """One nightly run. It and its chunks say what is left to do; the queue only wakes the workers."""

    date = models.DateField("Stichtag")
    steps = models.JSONField("Schritte")
    jobs_left = models.JSONField(editable=False)
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Gestartet von", null=True, blank=True
    )
    started_at = models.DateTimeField("Beginn", auto_now_add=True)
    moved_at = models.DateTimeField("Letzter Fortschritt", auto_now=True)
    finished_at = models.DateTimeField("Ende", null=True, blank=True)
    counts = models.JSONField(default=dict, editable=False)
    error = models.TextField("Abbruch", blank=True)

    class Meta:
        verbose_name = "Nachtlauf"
        verbose_name_plural = "Nachtläufe"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Lauf vom {german.day(self.date)}"

    @property
    def summary(self) -> str:
        return (
            ", ".join(f"{what}: {german.number(n)}" for what, n in sorted(self.counts.items()))
            or "nichts zu tun"
        )


class Chunk(models.Model):
    """Contracts that one job has yet to work on. It is deleted when that is done."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="chunks")
    job = models.CharField(max_length=30)
    contract_ids = models.JSONField()

    def __str__(self) -> str:
        return f"{self.run}, {self.job}"
