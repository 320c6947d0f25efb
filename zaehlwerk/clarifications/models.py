from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.vocabulary import Reason

REMEDIES = {
    Reason.MISSING_READING: "Den fehlenden Zählerstand erfassen.",
    Reason.LOWER_READING: (
        "Den falschen Stand berichtigen oder einen Zählerwechsel erfassen. War es wirklich ein Überlauf: "
        "die Stellen des Zählers und den erwarteten Jahresverbrauch des Vertrags prüfen."
    ),
    Reason.MISSING_METER: (
        "Den Zähler mit seinen Zählwerken anlegen oder sein Ein- und Ausbaudatum berichtigen."
    ),
    Reason.UNKNOWN_METER: (
        "Den Zähler, seinen Wechsel oder die OBIS-Kennzahl des Zählwerks erfassen, "
        "oder den Wert unter „Gemeldete Werte“ verwerfen."
    ),
    Reason.CONFLICTING_VALUE: "Den Wert unter „Gemeldete Werte“ übernehmen oder verwerfen.",
    Reason.IMPLAUSIBLE_VALUE: (
        "Die Angaben zum Zähler berichtigen oder den Wert unter „Gemeldete Werte“ verwerfen "
        "und beim Absender reklamieren."
    ),
    Reason.MISSING_GAS_FACTOR: "Die Brennwerte laden oder die Gasangaben der Verbrauchsstelle ergänzen.",
    Reason.MISSING_PRICE: (
        "Prüfen, ob Tarif, Messart und Zählwerke zusammenpassen und Preise für die Zeit gelten."
    ),
    Reason.MISSING_RATE: "Den Satz unter „Sätze des Jahres“ oder „Gesetzliche Sätze“ eintragen.",
    Reason.REVIEW: "Die Zählerstände prüfen und berichtigen oder die Rechnung freigeben.",
    Reason.MISSING_DISCLOSURE: "Die Angaben ergänzen; die Seite „Bereit für den Betrieb?“ führt zu jeder.",
    Reason.OLD_ACCOUNT: (
        "Im Altsystem nachsehen, wofür das Geld ist, und den offenen Posten nachtragen. "
        "Ist wirklich zu viel gezahlt: auf dem Vertragskonto die Auszahlung beauftragen."
    ),
    Reason.DISPATCH_FAILED: (
        "Mailserver und E-Mail-Adresse prüfen. Wird die Einwilligung zum E-Mail-Versand widerrufen, "
        "geht das Schreiben per Post."
    ),
    Reason.INTERNAL_ERROR: "Die IT verständigen; die Einzelheiten stehen in der Datei zaehlwerk.log.",
}


class ClarificationQuerySet(models.QuerySet["Clarification"]):
    def open(self) -> Self:
        return self.filter(resolved_on=None)

    def releasable(self) -> Self:
        """Bills held for review, and those that would only itemise an unknown rate and so name figures."""
        return self.open().filter(Q(reason=Reason.REVIEW) | Q(reason=Reason.MISSING_RATE) & ~Q(figures={}))


class Clarification(models.Model):
    """A Klärfall: one contract, parked in one job of the nightly run, which retries it every night."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="clarifications"
    )
    job = models.CharField(max_length=30, editable=False)
    reason = models.CharField("Grund", max_length=30, choices=Reason.choices)
    text = models.TextField("Was ist los?")
    # A release holds for these, and lapses when one of them changes.
    figures = models.JSONField(default=dict, editable=False)
    opened_on = models.DateField("Offen seit")
    resolved_on = models.DateField("Erledigt am", null=True, blank=True)
    released_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Freigegeben von", null=True, blank=True
    )
    assigned_to = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Bei", null=True, blank=True, related_name="+"
    )
    follow_up_on = models.DateField("Wiedervorlage", null=True, blank=True)
    remark = models.CharField("Vermerk", max_length=200, blank=True)

    objects = ClarificationQuerySet.as_manager()

    class Meta:
        verbose_name = "Klärfall"
        verbose_name_plural = "Klärfälle"
        ordering = ["opened_on", "id"]
        permissions = [("release_bill", "Darf ausgesteuerte Rechnungen freigeben")]
        constraints = [
            models.UniqueConstraint(
                fields=["contract", "job"], condition=Q(resolved_on=None), name="clarification_one_open"
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract}: {Reason(self.reason).label}"

    @property
    def accepts_last_known_rates(self) -> bool:
        return self.reason == Reason.MISSING_RATE and bool(self.figures)

    @property
    def remedy(self) -> str:
        if self.accepts_last_known_rates:
            return (
                f"{REMEDIES[Reason.MISSING_RATE]} Oder die Rechnung mit den zuletzt bekannten Sätzen "
                "freigeben; sie nennt sie dann vorläufig."
            )
        return REMEDIES[Reason(self.reason)]
