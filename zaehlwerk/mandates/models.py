from datetime import date
from typing import Self

from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import IbanField, LineField, day_field
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.period import add_months
from zaehlwerk.core.workdays import earliest_due
from zaehlwerk.documents.models import Document

# SEPA Core Direct Debit rulebook
LAPSE_MONTHS = 36

validate_mandate_reference = RegexValidator(
    r"\A(?!/)(?!.*//)[A-Za-z0-9+?/:().,' -]+(?<!/)\Z",
    "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und + ? / - : ( ) . , ' – der Schrägstrich aber weder "
    "am Anfang noch am Ende oder doppelt.",
)


class MandateQuerySet(models.QuerySet["Mandate"]):
    def usable_on(self, day: date) -> Self:
        return self.alias(last_alive=Coalesce("last_used_on", "signed_on")).filter(
            signed_on__lte=day,
            revoked_on=None,
            suspended_on=None,
            last_alive__gte=add_months(day, -LAPSE_MONTHS),
        )


class BankAccount(MasterData):
    iban = IbanField("IBAN", max_length=34, db_index=True)
    holder = LineField("Kontoinhaber", max_length=201, blank=True, help_text="Leer: der Kunde.")
    # The clerk who typed it in, until a second person has confirmed it.
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )

    class Meta:
        abstract = True

    @property
    def iban_ending(self) -> str:
        return self.iban[-4:]


class Mandate(BankAccount):
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="mandates")
    reference = LineField(
        "Mandatsreferenz", max_length=35, db_index=True, validators=[validate_mandate_reference]
    )
    signed_on = day_field("Erteilt am")
    revoked_on = day_field("Widerrufen am", null=True, blank=True)
    last_used_on = day_field("Letzter Einzug", null=True, blank=True)
    suspended_on = day_field("Ausgesetzt am", null=True, blank=True)
    # To whom it was given. A debit under another name or Gläubiger-ID must say so.
    creditor_name = models.CharField(max_length=120, blank=True, editable=False)
    creditor_id = models.CharField(max_length=35, blank=True, editable=False)
    # The latest letter that announced debits which no bill or Abschlagsplan had announced.
    notice = models.ForeignKey(Document, models.PROTECT, null=True, editable=False, related_name="+")
    # The first day that this letter named for them.
    announced_from = models.DateField(null=True, editable=False)

    objects = MandateQuerySet.as_manager()

    class Meta:
        verbose_name = "SEPA-Mandat"
        verbose_name_plural = "SEPA-Mandate"
        constraints = [
            models.UniqueConstraint(
                fields=["contract"],
                condition=Q(revoked_on=None),
                name="mandate_one_at_a_time",
                violation_error_message="Der Vertrag hat schon ein Mandat. Bitte dieses zuerst widerrufen.",
            ),
            check(
                "mandate_order",
                Q(revoked_on=None) | Q(revoked_on__gte=F("signed_on")),
                "Der Widerruf kann nicht vor der Erteilung liegen.",
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def last_day(self) -> date:
        return add_months(self.last_used_on or self.signed_on, LAPSE_MONTHS)

    def first_debit_day(self, land: str) -> date | None:
        """Returns the announced day, or a later one if the letter came late. None until it has gone out."""
        if self.notice is None:
            return self.signed_on
        if self.notice.received_on is None:
            return None
        return max(earliest_due(self.notice.received_on, land), self.announced_from or date.min)

    def announce_with(self, letter: Document, first_day: date) -> None:
        """Makes a letter the pre-notification of the coming debits, and saves the mandate."""
        self.notice, self.announced_from = letter, first_day
        self.save()

    def impediment(self, today: date) -> str:
        if self.revoked_on:
            return f"widerrufen am {german.day(self.revoked_on)}"
        if self.suspended_on:
            return f"ausgesetzt am {german.day(self.suspended_on)}"
        return f"verfallen am {german.day(self.last_day)}" if self.last_day < today else ""


class PayoutAccount(BankAccount):
    """Where credits go, if not to the account of the mandate."""

    contract = models.OneToOneField(
        Contract, models.PROTECT, verbose_name="Vertrag", related_name="payout_account"
    )

    class Meta:
        verbose_name = "Auszahlungskonto"
        verbose_name_plural = "Auszahlungskonten"

    def __str__(self) -> str:
        return f"…{self.iban_ending}"
