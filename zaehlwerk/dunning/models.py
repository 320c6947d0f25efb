from datetime import date
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.guards import check
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.law.decision import Step
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.ledger.models import Arrangement, Entry


def _letter(label: str) -> Any:
    return models.ForeignKey(Document, models.PROTECT, verbose_name=label, null=True, related_name="+")


class CaseQuerySet(models.QuerySet["Case"]):
    def open(self) -> Self:
        return self.filter(closed_on=None)

    def owing_an_offer(self) -> Self:
        """Selects the cases whose requested offer has not gone out.

        § 41g(1) EnWG gives a week from the request.
        """
        sent = Q(offer__sent_on__gte=F("offer_requested_on"))
        return self.open().filter(offer_requested_on__isnull=False).exclude(sent)

    def awaiting_approval(self) -> Self:
        return self.open().filter(next_step=Step.APPROVE, next_is_due=True)


class Case(models.Model):
    """The dunning of one contract. It points to the letters that still count; their dates are theirs."""

    LETTERS = (
        "earlier_reminder",
        "reminder",
        "threat",
        "announcement",
        "offer",
        "welfare_notice",
        "order",
        "termination_threat",
    )

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="cases")
    stage = models.CharField("Stufe", max_length=15, choices=Stage.choices)
    opened_on = models.DateField("Seit")
    closed_on = models.DateField("Abgeschlossen am", null=True)

    earlier_reminder = _letter("Vorige Mahnung")
    reminder = _letter("Mahnung")
    threat = _letter("Androhung")
    announcement = _letter("Ankündigung")
    offer = _letter("Angebot")
    welfare_notice = _letter("Nachricht an den Sozialhilfeträger")
    order = _letter("Sperrauftrag")
    termination_threat = _letter("Androhung der Kündigung")
    reminder_count = models.PositiveSmallIntegerField("Mahnungen", default=0)
    interest_until = models.DateField("Verzinst bis", null=True)

    offer_requested_on = models.DateField("Angebot verlangt am", null=True)
    consent_on = models.DateField("Einwilligung vom", null=True)
    agreement = models.ForeignKey(
        Arrangement, models.PROTECT, verbose_name="Vereinbarung", null=True, related_name="+"
    )
    days_under_agreement = models.PositiveIntegerField(default=0, editable=False)
    agreement_broken = models.BooleanField("Vereinbarung nicht eingehalten", default=False)
    rates_paused = models.PositiveSmallIntegerField("Ausgesetzte Raten", default=0)

    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Freigegeben von", null=True, related_name="+"
    )
    for_theft = models.BooleanField("Wegen unbefugter Entnahme", default=False)
    disconnected_on = models.DateField("Gesperrt am", null=True)
    cut_fee = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")
    restore_fee = models.ForeignKey(Entry, models.PROTECT, null=True, related_name="+")

    # The last decision, for lists.
    arrears = models.DecimalField("Rückstand (€)", max_digits=12, decimal_places=2, default=0)
    next_step = models.CharField(
        "Als Nächstes", max_length=20, choices=Step.choices, default=Step.NOTHING.value
    )
    next_is_due = models.BooleanField(default=False, editable=False)
    next_on = models.DateField("Voraussichtlich am", null=True)
    last_night = models.DateField(null=True, editable=False)
    last_entry_seen = models.BigIntegerField(default=0, editable=False)

    objects = CaseQuerySet.as_manager()

    class Meta:
        verbose_name = "Mahnfall"
        verbose_name_plural = "Mahnfälle"
        permissions = [("approve_disconnection", "Darf Sperraufträge freigeben")]
        constraints = [
            models.UniqueConstraint(fields=["contract"], condition=Q(closed_on=None), name="case_one_open"),
            check(
                "case_no_order_without_letters",
                ~Q(stage="ordered")
                | Q(order__isnull=False)
                & (Q(for_theft=True) | Q(threat__isnull=False, announcement__isnull=False)),
                "Ein Sperrauftrag setzt Androhung und Ankündigung voraus.",
            ),
        ]

    def __str__(self) -> str:
        return f"Mahnfall {self.contract}"


class BlockQuerySet(models.QuerySet["Block"]):
    def holding_on(self, day: date) -> Self:
        return self.exclude(until__lt=day)


class Block(models.Model):
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="blocks")
    kind = models.CharField("Art", max_length=15, choices=BlockKind.choices)
    reason = models.CharField("Grund", max_length=300)
    since = models.DateField("Seit")
    until = models.DateField("Bis", null=True)

    objects = BlockQuerySet.as_manager()

    class Meta:
        verbose_name = "Sperrhindernis"
        verbose_name_plural = "Sperrhindernisse"

    def __str__(self) -> str:
        return f"{self.get_kind_display()}{f' bis {german.day(self.until)}' if self.until else ''}"


class Security(models.Model):
    """A cash deposit (§ 15 GVV)."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="securities")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="+")
    released_on = models.DateField("Aufgelöst am", null=True)

    class Meta:
        verbose_name = "Sicherheit"
        verbose_name_plural = "Sicherheiten"
        constraints = [
            models.UniqueConstraint(
                fields=["contract"], condition=Q(released_on=None), name="security_one_held"
            )
        ]

    def __str__(self) -> str:
        return str(self.entry)


class Restoration(models.Model):
    """An order to restore the supply. It outlives its case, which closes once the debt is paid."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="restorations"
    )
    ordered_on = models.DateField("Beauftragt am")
    restored_on = models.DateField("Wiederhergestellt am", null=True)

    class Meta:
        verbose_name = "Wiederherstellung"
        verbose_name_plural = "Wiederherstellungen"

    def __str__(self) -> str:
        return f"Wiederherstellung, beauftragt am {german.day(self.ordered_on)}"
