from django.conf import settings
from django.db import models

from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.customers.models import Customer


class Run(models.Model):
    """One nightly run. It and its chunks say what is left to do; the queue only wakes the workers."""

    date = models.DateField("Stichtag")
    steps = models.JSONField("Schritte")
    jobs_left = models.JSONField(editable=False)
    chunks_planned = models.PositiveIntegerField("Pakete der laufenden Aufgabe", default=0, editable=False)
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
    """Contracts, or other rows, that one job has yet to work on. It is deleted when that is done."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="chunks")
    job = models.CharField(max_length=30)
    ids = models.JSONField()

    def __str__(self) -> str:
        return f"{self.run}, {self.job}"


class Alert(models.Model):
    """A mail about a night in trouble, noted so that it goes out once."""

    date = models.DateField()
    text = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["date", "text"], name="alert_once")]

    def __str__(self) -> str:
        return self.text


class ReportKind(Term):
    SALES = "sales", "Absatz und Erlöse"
    LEVIES = "levies", "Stromsteuer, Energiesteuer und Konzessionsabgabe"
    UNBILLED = "unbilled", "Verbrauchsabgrenzung zum Jahresende"
    TRIAL = "trial", "Probelauf"
    PREVIEW = "preview", "Vorschau einer Datei"
    UPLOAD = "upload", "Laden einer Datei"
    RELEASE = "release", "SEPA-Freigabe"
    RECONCILE = "reconcile", "Abstimmung der Übernahme"
    COMPARE = "compare", "Parallellauf"
    UNLOAD = "unload", "Rücknahme einer Datei"
    LETTERS = "letters", "Serienbrief"


YEARLY_REPORTS = (ReportKind.SALES, ReportKind.LEVIES, ReportKind.UNBILLED)


class Report(models.Model):
    """Work that a clerk has ordered, with its progress and then its result."""

    kind = models.CharField("Art", max_length=10, choices=ReportKind.choices)
    day = models.DateField("Stichtag")
    arguments = models.JSONField(default=list)
    ordered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    to_do = models.PositiveIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    moved_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)
    tables = models.JSONField(default=list)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name = "Bericht"
        verbose_name_plural = "Berichte"
        ordering = ["-id"]

    def __str__(self) -> str:
        when = self.day.year if self.kind in YEARLY_REPORTS else f"zum {german.day(self.day)}"
        return f"{self.get_kind_display()} {when}"


class Erasure(models.Model):
    """The log of erasures, which names nobody."""

    customer = models.OneToOneField(Customer, models.PROTECT, verbose_name="Kunde", related_name="erasure")
    date = models.DateField("Gelöscht am")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", null=True, related_name="+"
    )
    extent = models.TextField("Umfang")

    class Meta:
        verbose_name = "Löschung"
        verbose_name_plural = "Löschungen"

    def __str__(self) -> str:
        return f"Löschung vom {german.day(self.date)}"
