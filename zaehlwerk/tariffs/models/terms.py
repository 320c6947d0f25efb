from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import DayBasis, Term


class Terms(MasterData):
    code = models.SlugField("Kürzel", max_length=40, unique=True)
    day_basis = models.CharField(
        "Tage je Jahr", max_length=6, choices=DayBasis.choices, default=DayBasis.ACTUAL.value
    )
    installments = models.PositiveSmallIntegerField(
        "Abschläge im Jahr", choices=[(12, "12"), (11, "11 (keiner im Januar)")], default=12
    )
    due_day = models.PositiveSmallIntegerField(
        "Abschlag fällig am",
        default=15,
        validators=[MinValueValidator(1), MaxValueValidator(28)],
        help_text="Tag des Monats, 1 bis 28.",
    )
    default_interest = models.BooleanField("Verzugszinsen", default=False)

    class Meta:
        verbose_name = "Bedingungen"
        verbose_name_plural = "Bedingungen"
        ordering = ["code"]
        constraints = [
            one_of("day_basis", DayBasis, "terms_day_basis"),
            check(
                "terms_installments", Q(installments__in=[11, 12]), "Es gibt 11 oder 12 Abschläge im Jahr."
            ),
            check("terms_due_day", Q(due_day__range=(1, 28)), "Der Fälligkeitstag liegt zwischen 1 und 28."),
        ]

    def __str__(self) -> str:
        return f"Bedingungen {self.code}"


class FeeKind(Term):
    REMINDER = "reminder", "Mahnung"
    PHONE_COLLECTION = "phone_collection", "Telefoninkasso"
    FIELD_COLLECTION = "field_collection", "Inkasso vor Ort"
    FAILED_VISIT = "failed_visit", "Vergebliche Anfahrt"
    DISCONNECTION = "disconnection", "Unterbrechung der Versorgung"
    CANCELLED_DISCONNECTION = "cancelled_disconnection", "Stornierter Sperrauftrag"
    RECONNECTION = "reconnection", "Wiederherstellung der Versorgung"
    PAYMENT_PLAN = "payment_plan", "Ratenvereinbarung"
    PREPAYMENT_METER = "prepayment_meter", "Vorkassezähler"
    INTERIM_BILL = "interim_bill", "Zwischenrechnung"
    REPRINT = "reprint", "Rechnungsnachdruck"
    ACCOUNT_STATEMENT = "account_statement", "Kontoauszug über mehr als ein Jahr"
    EXTRA_READING = "extra_reading", "Zusätzliche Ablesung"
    MANUAL_LOAD_READING = "manual_load_reading", "Lastgangablesung vor Ort"
    CHANGE_OF_DATES = "change_of_dates", "Änderung von Ablese- oder Fälligkeitstermin"
    ADDRESS_SEARCH = "address_search", "Adressermittlung"
    REFUSED_ACCESS = "refused_access", "Verweigerter Zutritt"
    METER_TEST = "meter_test", "Nachprüfung des Zählers"


class Fee(MasterData):
    terms = models.ForeignKey(Terms, models.CASCADE, verbose_name="Bedingungen", related_name="fees")
    kind = models.CharField("Anlass", max_length=30, choices=FeeKind.choices)
    net = EuroField("Netto (€)")
    vat = models.BooleanField("Mit Umsatzsteuer")

    class Meta:
        verbose_name = "Pauschale"
        verbose_name_plural = "Pauschalen"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["terms", "kind"], name="fee_once"),
            check("fee_not_negative", Q(net__gte=0), "Eine Pauschale ist nie negativ."),
        ]

    def __str__(self) -> str:
        return FeeKind(self.kind).label
