from datetime import date
from decimal import Decimal
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce

from zaehlwerk.core.fields import CompactField, LineField, day_field
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.models import GridOperator, MasterData
from zaehlwerk.core.search_keys import SearchKey, fold
from zaehlwerk.core.validators import (
    at_least,
    validate_birthday,
    validate_malo_id,
    validate_market_code,
    validate_postcode,
    validate_reference,
)
from zaehlwerk.core.vocabulary import Commodity, Land, Term
from zaehlwerk.customers import countries
from zaehlwerk.customers.identifiers import validate_leitweg_id, validate_melo_id, validate_vat_id

# § 3 EnWG: a business up to this consumption is a Haushaltskunde.
SMALL_BUSINESS_KWH = 10_000
MOST_FORMER_NAMES = 1000


class Salutation(Term):
    MS = "Frau"
    MR = "Herr"
    FIRM = "Firma"


# Their e-invoices are archived, but only a paper copy reaches them.
LACKS_EINVOICE_ADDRESS = (Q(salutation=Salutation.FIRM) | ~Q(leitweg_id="")) & Q(email="")


class CustomerQuerySet(models.QuerySet["Customer"]):
    def current(self) -> Self:
        """Leaves out those who are erased, or live on under another number."""
        return self.filter(erasure=None, merged_into=None)

    def with_number(self, *numbers: str) -> Self:
        """Selects by Kundennummer, also by one that was given up in a merge."""
        ids = Customer.objects.filter(number__in=numbers).values_list(
            Coalesce("merged_into", "pk"), flat=True
        )
        return self.filter(pk__in=list(ids))


class Customer(MasterData):
    """A customer, or somebody who has to do with another's contract or owns a Verbrauchsstelle."""

    ADDRESS_FIELDS = ("addition", "street", "house_number", "postcode", "city", "country")

    number = LineField("Kundennummer", max_length=30, unique=True, validators=[validate_reference])
    salutation = models.CharField("Anrede", max_length=5, choices=Salutation.choices, blank=True)
    first_name = LineField("Vorname", max_length=80, blank=True)
    name = LineField("Name oder Firma", max_length=120)
    former_names = LineField(
        "Frühere Namen", max_length=MOST_FORMER_NAMES, blank=True, help_text="Auch sie findet die Suche."
    )
    born_on = models.DateField("Geburtsdatum", null=True, blank=True, validators=[validate_birthday])
    died_on = day_field("Verstorben am", null=True, blank=True)
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        verbose_name="Zusammengeführt mit",
        null=True,
        editable=False,
        related_name="merged",
    )
    register_entry = LineField("Registergericht und -nummer", max_length=120, blank=True)
    vat_id = CompactField("USt-IdNr.", max_length=20, blank=True, validators=[validate_vat_id])
    leitweg_id = CompactField(
        "Leitweg-ID",
        max_length=46,
        blank=True,
        validators=[validate_leitweg_id],
        help_text="Für öffentliche Auftraggeber. Mit ihr wird jede Rechnung eine XRechnung.",
    )
    email = models.EmailField("E-Mail", blank=True)
    phone = LineField("Telefon", max_length=40, blank=True)

    addition = LineField(
        "Zusatz", max_length=80, blank=True, help_text="Zum Beispiel „c/o“ oder eine Abteilung."
    )
    street = LineField("Straße", max_length=100, blank=True)
    house_number = LineField("Hausnummer", max_length=20, blank=True)
    postcode = LineField("PLZ", max_length=10, blank=True)
    city = LineField("Ort", max_length=80, blank=True)
    country = models.CharField("Land", max_length=2, choices=countries.choices, blank=True)
    search_key = SearchKey(
        "number", "first_name", "name", "email", "street", "house_number", "postcode", "city", "former_names"
    )

    objects = CustomerQuerySet.as_manager()

    class Meta:
        verbose_name = "Kunde"
        verbose_name_plural = "Kunden"
        ordering = ["number"]
        constraints = [
            one_of("salutation", Salutation, "customer_salutation", blank=True),
            check(
                "customer_whole_address",
                Q(street="", postcode="", city="") | ~(Q(street="") | Q(postcode="") | Q(city="")),
                "Eine Rechnungsanschrift braucht Straße, PLZ und Ort.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.full_name} ({self.number})"

    def save(self, *args: Any, **kwargs: Any) -> None:
        stored = Customer.objects.filter(pk=self.pk).only("first_name", "name").first() if self.pk else None
        if stored:
            self.add_former_name(stored.full_name)
        super().save(*args, **kwargs)

    def clean(self) -> None:
        if self.country and not self.street:
            raise ValidationError({"country": "Ein Land gehört zu einer Anschrift."})
        try:
            self.postcode = countries.clean_postcode(self.country, self.postcode)
        except ValidationError as error:
            raise ValidationError({"postcode": error}) from None

    def add_former_name(self, name: str) -> None:
        """Keeps a name that the search would otherwise lose. If they get too many, the oldest give way."""
        if fold(name) not in fold(f"{self.full_name} {self.former_names}"):
            self.former_names = "; ".join(filter(None, (name, self.former_names)))[:MOST_FORMER_NAMES]

    @property
    def address(self) -> str:
        """Returns the postal address in one line, or an empty text if there is none."""
        parts = f"{self.street} {self.house_number}", f"{self.postcode} {self.city}", self.country_name
        return ", ".join(part.strip() for part in parts if part.strip())

    @property
    def country_name(self) -> str:
        return countries.NAMES.get(self.country, self.country)

    @property
    def is_business(self) -> bool:
        return self.salutation == Salutation.FIRM

    @property
    def gets_einvoices(self) -> bool:
        return self.is_business or bool(self.leitweg_id)

    @property
    def full_name(self) -> str:
        return f"{self.first_name} {self.name}".strip()

    @property
    def greeting(self) -> str:
        if self.is_business:
            return "Sehr geehrte Damen und Herren"
        if self.salutation:
            return f"Guten Tag {self.salutation} {self.name}"
        return f"Guten Tag {self.full_name}"

    def takes_email_on(self, day: date) -> bool:
        return bool(self.email) and any(
            consent.purpose == Purpose.EMAIL_DELIVERY and consent.holds_on(day)
            for consent in self.consents.all()
        )


class Purpose(Term):
    EMAIL_DELIVERY = "email_delivery", "Rechnungen und Briefe per E-Mail"
    ADVERTISING_EMAIL = "advertising_email", "Werbung per E-Mail"
    ADVERTISING_PHONE = "advertising_phone", "Werbung per Telefon"
    ADVERTISING_POST = "advertising_post", "Werbung per Post"


class Consent(MasterData):
    customer = models.ForeignKey(Customer, models.CASCADE, verbose_name="Kunde", related_name="consents")
    purpose = models.CharField("Zweck", max_length=30, choices=Purpose.choices)
    given_on = day_field("Erteilt am")
    revoked_on = day_field("Widerrufen am", null=True, blank=True)

    class Meta:
        verbose_name = "Einwilligung"
        verbose_name_plural = "Einwilligungen"
        constraints = [
            one_of("purpose", Purpose, "consent_purpose"),
            check(
                "consent_order",
                Q(revoked_on=None) | Q(revoked_on__gte=F("given_on")),
                "Der Widerruf kann nicht vor der Einwilligung liegen.",
            ),
        ]

    def __str__(self) -> str:
        return Purpose(self.purpose).label

    def holds_on(self, day: date) -> bool:
        return self.given_on <= day and (self.revoked_on is None or day < self.revoked_on)


class MeteringOperator(MasterData):
    name = LineField("Firma", max_length=120)
    code = LineField("Codenummer", max_length=13, unique=True, validators=[validate_market_code])

    class Meta:
        verbose_name = "Messstellenbetreiber"
        verbose_name_plural = "Messstellenbetreiber"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class SupplyPoint(MasterData):
    ERASED_POSTCODE = "00000"

    malo_id = LineField("MaLo-ID", max_length=11, unique=True, validators=[validate_malo_id])
    melo_id = CompactField(
        "MeLo-ID",
        max_length=33,
        blank=True,
        db_index=True,
        validators=[validate_melo_id],
        help_text="Die Messlokation, unter der Messwerte gemeldet werden.",
    )
    commodity = models.CharField("Sparte", max_length=12, choices=Commodity.choices)
    street = LineField("Straße", max_length=100)
    house_number = LineField("Hausnummer", max_length=20)
    postcode = LineField("PLZ", max_length=5, validators=[validate_postcode])
    city = LineField("Ort", max_length=80)
    flat = LineField("Wohnung", max_length=60, blank=True, help_text="Zum Beispiel „2. OG links“.")
    owner = models.ForeignKey(
        Customer,
        models.PROTECT,
        verbose_name="Eigentümer",
        null=True,
        blank=True,
        related_name="owned_points",
        help_text="Wird bei Leerstand versorgt.",
    )
    search_key = SearchKey("malo_id", "melo_id", "street", "house_number", "postcode", "city", "flat")
    state = models.CharField(
        "Bundesland", max_length=2, choices=Land.choices, blank=True, help_text="Leer: das des Versorgers."
    )
    grid_operator = models.ForeignKey(
        GridOperator,
        models.PROTECT,
        verbose_name="Netzbetreiber",
        null=True,
        blank=True,
        help_text="Leer: der beim Versorger hinterlegte.",
    )
    metering_operator = models.ForeignKey(
        MeteringOperator,
        models.PROTECT,
        verbose_name="Messstellenbetreiber",
        null=True,
        blank=True,
        help_text="Leer: der Netzbetreiber.",
    )

    state_number = models.DecimalField(
        "Zustandszahl",
        max_digits=7,
        decimal_places=6,
        null=True,
        blank=True,
        validators=[at_least(Decimal("0.5")), MaxValueValidator(Decimal(9))],
    )
    calorific_district = LineField("Brennwertbezirk", max_length=60, blank=True)
    capacity_kw = models.DecimalField(
        "Leistung (kW)",
        max_digits=8,
        decimal_places=3,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )

    class Meta:
        verbose_name = "Verbrauchsstelle"
        verbose_name_plural = "Verbrauchsstellen"
        ordering = ["malo_id"]
        constraints = [
            one_of("commodity", Commodity, "supply_point_commodity"),
            one_of("state", Land, "supply_point_state", blank=True),
            models.UniqueConstraint(
                fields=["melo_id"],
                condition=~Q(melo_id=""),
                name="supply_point_melo_once",
                violation_error_message="Diese MeLo-ID gehört schon zu einer anderen Verbrauchsstelle.",
            ),
            check(
                "supply_point_malo_shape",
                Q(malo_id__regex=r"^[1-9][0-9]{10}$"),
                "Eine MaLo-ID hat elf Ziffern und beginnt nicht mit 0.",
            ),
            check(
                "supply_point_gas_only",
                Q(commodity=Commodity.GAS.value) | Q(state_number=None, calorific_district=""),
                "Zustandszahl und Brennwertbezirk gibt es nur bei Gas.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.address} ({self.malo_id})"

    @property
    def address(self) -> str:
        flat = f" ({self.flat})" if self.flat else ""
        return f"{self.street} {self.house_number}{flat}, {self.postcode} {self.city}"

    @property
    def has_been_billed(self) -> bool:
        return self.contracts.exclude(billed_until=None).exists()
