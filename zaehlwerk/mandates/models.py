from datetime import date
from typing import Self

from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.fields import IbanField, LineField, day_field
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import MasterData

validate_mandate_reference = RegexValidator(
    r"\A(?!/)(?!.*//)[A-Za-z0-9+?/:().,' -]+(?<!/)\Z",
    "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und + ? / - : ( ) . , ' – der Schrägstrich aber weder "
    "am Anfang noch am Ende oder doppelt.",
)


class MandateQuerySet(models.QuerySet["Mandate"]):
    def usable_on(self, day: date) -> Self:
        return self.filter(signed_on__lte=day, revoked_on=None)


class Mandate(MasterData):
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="mandates")
    reference = LineField(
        "Mandatsreferenz", max_length=35, db_index=True, validators=[validate_mandate_reference]
    )
    iban = IbanField("IBAN", max_length=34, db_index=True)
    holder = LineField("Kontoinhaber", max_length=201, blank=True, help_text="Leer: der Kunde.")
    signed_on = day_field("Erteilt am")
    revoked_on = day_field("Widerrufen am", null=True, blank=True)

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
    def iban_ending(self) -> str:
        return self.iban[-4:]
