"""What happens in the course of a contract."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from zaehlwerk.contracts.models.contract import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import BonusKind, Term
from zaehlwerk.tariffs.models import Tariff, Terms


class Event(models.Model):
    """A line in a contract's history."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="events")
    date = models.DateField("Datum")
    text = models.TextField("Text")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Von", null=True, related_name="+"
    )

    class Meta:
        verbose_name = "Vorgang"
        verbose_name_plural = "Vorgänge"

    def __str__(self) -> str:
        return self.text


class TariffChange(models.Model):
    """An agreed change of tariff. The nightly run moves the contract over on `day`."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="tariff_changes"
    )
    agreed_on = models.DateField("Vereinbart am")
    day = models.DateField("Gilt ab")
    old_tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="+")
    old_terms = models.ForeignKey(Terms, models.PROTECT, related_name="+")
    old_priced_at = models.DateField(editable=False)
    old_guarantee_start = models.DateField(null=True, editable=False)
    old_guarantee_end = models.DateField(null=True, editable=False)
    tariff = models.ForeignKey(Tariff, models.PROTECT, verbose_name="Neuer Tarif", related_name="changes_to")
    priced_at = models.DateField(editable=False)
    is_applied = models.BooleanField("Vollzogen", default=False)

    class Meta:
        verbose_name = verbose_name_plural = "Tarifwechsel"
        ordering = ["day"]
        constraints = [
            models.UniqueConstraint(
                fields=["contract"], condition=Q(is_applied=False), name="tariff_change_one_ahead"
            )
        ]

    def __str__(self) -> str:
        return f"{self.tariff} ab {german.day(self.day)}"

    @property
    def old_guaranteed_days(self) -> Period | None:
        if self.old_guarantee_start and self.old_guarantee_end:
            return Period(self.old_guarantee_start, self.old_guarantee_end)
        return None


class BonusClaim(models.Model):
    """A bonus as it was promised to one contract."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="bonuses")
    name = models.CharField("Bezeichnung", max_length=80)
    kind = models.CharField("Art", max_length=15, choices=BonusKind.choices)
    gross = EuroField("Brutto (€)")
    # The last day of supply that it asks for.
    earned_on = models.DateField("Verdient am")
    # The day of a payout, or the last day of the bill that credited it.
    granted_for = models.DateField("Gewährt zum", null=True)
    forfeited = models.BooleanField("Entfallen", default=False)

    class Meta:
        verbose_name = "Zugesagter Bonus"
        verbose_name_plural = "Zugesagte Boni"

    def __str__(self) -> str:
        return f"{self.name} über {german.euro(self.gross)}"


class ConcernKind(Term):
    COMPLAINT = "complaint", "Beschwerde"
    METER_TEST = "meter_test", "Nachprüfung des Zählers"
    VISIT = "visit", "Ablesung vor Ort"
    SWITCH = "switch", "Beim bisherigen Lieferanten kündigen"
    VOUCHER = "voucher", "Gutschein versenden"
    INSTALLMENT = "installment", "Wunsch zum Abschlag"
    READING = "reading", "Auffälliger Zählerstand"
    MOVE = "move", "Umzug"
    RATES = "rates", "Bitte um Raten oder Aufschub"
    HARDSHIP = "hardship", "Härtefall"
    ESTATE = "estate", "Nachlass klären"


class Concern(models.Model):
    """Something that the supplier owes a customer an answer to."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="concerns")
    kind = models.CharField("Art", max_length=15, choices=ConcernKind.choices)
    opened_on = models.DateField("Eingang")
    due_on = models.DateField("Frist")
    text = models.TextField("Worum geht es?")
    closed_on = models.DateField("Erledigt am", null=True, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = "Anliegen"
        ordering = ["due_on"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} vom {german.day(self.opened_on)}"
