from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from django.core.validators import FileExtensionValidator, MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from zaehlwerk.core.branding import LARGEST_LOGO_KB, LOGO_TYPES, validate_colour, validate_logo
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.fields import CompactField, EuroField, IbanField, LineField
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.validators import validate_creditor_id, validate_market_code, validate_postcode
from zaehlwerk.core.vocabulary import Land, VatMethod


class MasterData(models.Model):
    """A record whose changes keep who and when."""

    history = HistoricalRecords(inherit=True, excluded_fields=["search_key"])

    class Meta:
        abstract = True


class Company(MasterData):
    name = LineField("Firma", max_length=120)
    street = LineField("Straße und Hausnummer", max_length=120)
    postcode = LineField("PLZ", max_length=5, validators=[validate_postcode])
    city = LineField("Ort", max_length=80)
    register_court = LineField("Registergericht", max_length=80)
    register_number = LineField("Registernummer", max_length=30)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class GridOperator(Company):
    code = LineField("Codenummer", max_length=13, unique=True, validators=[validate_market_code])
    email = models.EmailField(
        "E-Mail für Sperraufträge", blank=True, help_text="Leer: Sie gehen per Post und verlieren Tage."
    )
    cut_cost = EuroField("Eine Sperre kostet netto (€)", default=Decimal(0))
    restore_cost = EuroField("Eine Entsperrung kostet netto (€)", default=Decimal(0))

    class Meta:
        verbose_name = "Netzbetreiber"
        verbose_name_plural = "Netzbetreiber"
        ordering = ["name"]
        constraints = [
            check("operator_costs", Q(cut_cost__gte=0, restore_cost__gte=0), "Kosten sind nie negativ.")
        ]


class Supplier(Company):
    """The one supplier that this installation serves, with its house rules."""

    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)
    state = models.CharField(
        "Bundesland", max_length=2, choices=Land.choices, help_text="Bestimmt die Feiertage."
    )
    vat_id = CompactField("USt-IdNr.", max_length=20)
    email = models.EmailField("E-Mail")
    phone = LineField("Telefon", max_length=40)
    website = models.URLField("Internetseite")
    iban = IbanField("IBAN", max_length=34)
    creditor_id = CompactField("Gläubiger-ID", max_length=35, validators=[validate_creditor_id])
    # Set when a run has sent the day's letters. Those written afterwards go out a day later.
    dispatched_on = models.DateField(null=True, editable=False)
    postal_days = models.PositiveSmallIntegerField(
        "Postlaufzeit",
        default=4,
        validators=[MinValueValidator(1), MaxValueValidator(10)],
        help_text="Werktage vom Versand bis zum angenommenen Zugang.",
    )
    vat_method = models.CharField(
        "Umsatzsteuer bei Satzwechsel",
        max_length=20,
        choices=VatMethod.choices,
        default=VatMethod.SLICES.value,
    )
    grid_operator = models.ForeignKey(
        GridOperator,
        models.PROTECT,
        verbose_name="Netzbetreiber",
        related_name="+",
        help_text="Gilt für jede Verbrauchsstelle ohne eigenen, auch als Messstellenbetreiber.",
    )

    second_person_eur = EuroField("Auszahlung mit zweiter Person ab (€)", default=Decimal(1000))

    adjustment_limit_eur = EuroField(
        "Kulanz und sonstige Leistungen allein bis (€)",
        default=Decimal(50),
        help_text="Brutto, je Kunde in 180 Tagen. Darüber stimmt eine zweite Person zu.",
    )

    social_welfare = LineField("Sozialhilfeträger", max_length=250, blank=True)
    debt_advice = LineField("Schuldnerberatung", max_length=250, blank=True)

    min_factor = models.DecimalField(
        "Verbrauch mindestens",
        max_digits=6,
        decimal_places=3,
        default=Decimal("0.25"),
        help_text="Jahresverbrauch geteilt durch den erwarteten.",
    )
    max_factor = models.DecimalField(
        "Verbrauch höchstens", max_digits=6, decimal_places=3, default=Decimal(2)
    )
    max_balance_eur = EuroField("Nachzahlung oder Guthaben höchstens (€)", default=Decimal(2000))

    grace_days = models.PositiveSmallIntegerField(
        "Karenztage", default=7, validators=[MaxValueValidator(365)]
    )
    minimum_eur = EuroField("Mahnen ab (€)", default=Decimal(5))
    deadline_days = models.PositiveSmallIntegerField(
        "Zahlungsfrist der Mahnung (Tage)", default=10, validators=[MaxValueValidator(365)]
    )
    interval_days = models.PositiveSmallIntegerField(
        "Mindestabstand der Mahnungen (Tage)", default=28, validators=[MaxValueValidator(365)]
    )

    retention_years = models.PositiveSmallIntegerField(
        "Aufbewahrung (Jahre)",
        default=10,
        validators=[MinValueValidator(8), MaxValueValidator(30)],
        help_text="Rechnungen acht, Bücher zehn Jahre (§ 147 AO).",
    )

    portal_url = models.URLField(
        "Adresse des Portals",
        blank=True,
        help_text="Für Links und QR-Codes in Briefen. Leer: die Internetseite.",
    )
    logo = models.FileField(
        "Logo",
        upload_to="logo",
        blank=True,
        validators=[FileExtensionValidator(list(LOGO_TYPES)), validate_logo],
        help_text=f"PNG, JPEG oder WebP bis {LARGEST_LOGO_KB} KB. Ohne Logo steht dort die Firma.",
    )
    colour = models.CharField(
        "Hausfarbe",
        max_length=7,
        default="#0b5563",
        validators=[validate_colour],
        help_text="Für Schrift und Schaltflächen wird sie so weit abgedunkelt, dass alles lesbar bleibt.",
    )
    installment_below = models.PositiveSmallIntegerField(
        "Abschlag selbst senken bis (%)",
        default=10,
        validators=[MaxValueValidator(100)],
        help_text="Unter dem, was der Verbrauch voraussichtlich kostet. Weniger wird ein Anliegen.",
    )
    installment_above = models.PositiveSmallIntegerField(
        "Abschlag selbst erhöhen bis (%)", default=100, validators=[MaxValueValidator(1000)]
    )
    terms_url = models.URLField(
        "Vertragsbedingungen", blank=True, help_text="Die Bestellseite verweist darauf."
    )
    representatives = LineField("Vertreten durch", max_length=250, blank=True)
    regulator = LineField("Aufsichtsbehörde", max_length=250, blank=True)
    privacy_officer = LineField("Datenschutzbeauftragte Stelle", max_length=250, blank=True)
    privacy_authority = LineField("Datenschutzaufsicht", max_length=250, blank=True)

    class Meta:
        verbose_name = "Versorger"
        verbose_name_plural = "Versorger"
        constraints = [
            check("supplier_only_one", Q(id=1), "Es gibt nur einen Versorger."),
            check(
                "supplier_review_factors",
                Q(min_factor__gte=0, min_factor__lte=F("max_factor")),
                "Die untere Verbrauchsgrenze muss zwischen 0 und der oberen liegen.",
            ),
            check(
                "supplier_amounts",
                Q(max_balance_eur__gte=0, minimum_eur__gte=0),
                "Betragsgrenzen dürfen nicht negativ sein.",
            ),
            one_of("state", Land, "supplier_state"),
            one_of("vat_method", VatMethod, "supplier_vat_method"),
        ]

    @property
    def portal_address(self) -> str:
        return (self.portal_url or self.website).rstrip("/")

    @classmethod
    def current(cls) -> "Supplier":
        supplier = cls.objects.select_related("grid_operator").first()
        if supplier is None:
            raise Refusal(
                "Es ist noch kein Versorger eingerichtet. Bitte zuerst seine Datei laden "
                "(zaehlwerk load supplier supplier.toml) oder ihn im Browser anlegen."
            )
        return supplier


class NumberRange(models.Model):
    prefix = models.CharField(max_length=10, unique=True)
    last = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = "Nummernkreis"
        verbose_name_plural = "Nummernkreise"

    def __str__(self) -> str:
        return self.prefix


class UsedFormKey(models.Model):
    """A form's one-time key that has been sent. See `core.form_keys`."""

    digest = models.CharField(max_length=64, unique=True)
    used_at = models.DateTimeField(auto_now_add=True, db_index=True)
    result = models.TextField(blank=True, help_text="Encrypted, and empty while the request is under way.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest


class Gate(models.Model):
    """While it has a row, the append-only rules make an exception.

    The row never outlives its transaction, so no other connection ever finds the gate open.
    """

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return "open"

    @classmethod
    @contextmanager
    def opened(cls) -> Iterator[None]:
        with transaction.atomic():
            gate = cls._default_manager.create()
            yield
            gate.delete()


class ErasureGate(Gate):
    """Lets personal data be overwritten."""


class RemovalGate(Gate):
    """Lets the rows of a takeover be deleted before anything has been built on them."""

    class Meta:
        default_permissions = ()
