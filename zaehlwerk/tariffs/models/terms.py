from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import DayBasis, Term

ANNOUNCE_FIRST = (
    "Diese Bedingungen gelten schon für Verträge. Was Kunden mehr belastet, ist anzukündigen: Bitte neue "
    "Bedingungen anlegen und beim Tarif „Bedingungen ändern“ wählen."
)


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

    @property
    def in_use(self) -> bool:
        relied_on = (
            Q(tariffs__contracts__isnull=False) | Q(campaigns__isnull=False) | Q(contracts__isnull=False)
        )
        return Terms.objects.filter(relied_on, pk=self.pk).exists()

    def clean(self) -> None:
        stored = Terms.objects.filter(pk=self.pk).first()
        if (
            stored
            and (self.default_interest > stored.default_interest or self.day_basis != stored.day_basis)
            and self.in_use
        ):
            raise ValidationError(ANNOUNCE_FIRST)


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

    def clean(self) -> None:
        if self.net is None or not hasattr(self, "terms") or not self.terms.in_use:
            return
        stored = Fee.objects.filter(pk=self.pk, kind=self.kind).first()
        if stored is None or self.net > stored.net or self.vat > stored.vat:
            raise ValidationError(ANNOUNCE_FIRST)
