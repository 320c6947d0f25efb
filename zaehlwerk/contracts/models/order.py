from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone

from zaehlwerk.contracts.models.contract import MAX_ANNUAL_KWH, Contract
from zaehlwerk.core.fields import EuroField, IbanField, LineField, day_field
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import GridOperator, MasterData
from zaehlwerk.core.validators import validate_birthday, validate_malo_id, validate_postcode
from zaehlwerk.core.vocabulary import MeterKind, Supply, Term
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.tariffs.models import Tariff


class OrderKind(Term):
    SWITCH = "switch", "Lieferantenwechsel"
    MOVE_IN = "move_in", "Einzug"
    USE = "use", "Grundversorgung durch Entnahme"
    SUBSTITUTE = "substitute", "Ersatzversorgung"


class GasUse(Term):
    HEATING = "heating", "Heizen"
    COOKING = "cooking", "Nur Kochen und Warmwasser"


def _figure(label: str, least: str = "0", **options: Any) -> Any:
    limits = [MinValueValidator(Decimal(least))]
    options = {"max_digits": 14, "decimal_places": 4, "null": True, "blank": True, **options}
    return models.DecimalField(label, validators=limits, **options)


class Order(MasterData):
    """What a customer asked for, or a supply that began unasked. It binds nobody until it is accepted."""

    kind = models.CharField("Anlass", max_length=12, choices=OrderKind.choices)
    tariff = models.ForeignKey(Tariff, models.PROTECT, verbose_name="Tarif", related_name="orders")
    received_on = day_field("Eingang", default=timezone.localdate)
    wished_start = day_field(
        "Lieferbeginn", null=True, blank=True, help_text="Leer: zum nächstmöglichen Tag."
    )
    at_a_distance = models.BooleanField(
        "Nicht im Kundenzentrum erteilt", default=True, help_text="Dann haben Verbraucher ein Widerrufsrecht."
    )
    early_start = models.BooleanField(
        "Lieferung soll ausdrücklich in der Widerrufsfrist beginnen", default=False
    )

    customer = models.ForeignKey(
        Customer, models.PROTECT, verbose_name="Bekannter Kunde", null=True, blank=True,
        related_name="orders", help_text="Dann bleiben Name und Kontakt darunter leer.",
    )  # fmt: skip
    salutation = models.CharField("Anrede", max_length=5, choices=Salutation.choices, blank=True)
    first_name = LineField("Vorname", max_length=80, blank=True)
    name = LineField("Name oder Firma", max_length=120, blank=True)
    born_on = models.DateField("Geburtsdatum", null=True, blank=True, validators=[validate_birthday])
    register_entry = LineField("Registergericht und -nummer", max_length=120, blank=True)
    email = models.EmailField("E-Mail", blank=True)
    phone = LineField("Telefon", max_length=40, blank=True)
    billing_street = LineField("Straße", max_length=100, blank=True)
    billing_house_number = LineField("Hausnummer", max_length=20, blank=True)
    billing_postcode = LineField("PLZ", max_length=5, blank=True, validators=[validate_postcode])
    billing_city = LineField("Ort", max_length=80, blank=True)

    street = LineField("Straße", max_length=100)
    house_number = LineField("Hausnummer", max_length=20)
    postcode = LineField("PLZ", max_length=5, validators=[validate_postcode])
    city = LineField("Ort", max_length=80)
    flat = LineField("Wohnung", max_length=60, blank=True)
    malo_id = LineField(
        "MaLo-ID",
        max_length=11,
        blank=True,
        validators=[validate_malo_id],
        help_text="Spätestens zur Annahme nötig.",
    )
    grid_operator = models.ForeignKey(
        GridOperator,
        models.PROTECT,
        verbose_name="Anderer Netzbetreiber",
        null=True,
        blank=True,
        related_name="+",
    )
    low_voltage = models.BooleanField("Niederspannung oder Niederdruck", default=True)
    interruptible = models.BooleanField("Vertrag über unterbrechbare Versorgung liegt vor", default=False)
    gas_use = models.CharField("Bedarfsart (Gas)", max_length=10, choices=GasUse.choices, blank=True)
    capacity_kw = _figure("Leistung (kW)", max_digits=8, decimal_places=3)
    state_number = _figure("Zustandszahl (Gas)", "0.5", max_digits=7, decimal_places=6)
    calorific_district = LineField("Brennwertbezirk (Gas)", max_length=60, blank=True)

    meter_number = LineField("Zählernummer", max_length=40)
    meter_kind = models.CharField(
        "Messart", max_length=15, choices=MeterKind.choices, default=MeterKind.CONVENTIONAL.value
    )
    two_registers = models.BooleanField("Zählwerke HT und NT", default=False)
    reading = _figure("Stand bei Lieferbeginn (ET oder HT)", help_text="Kann nachgereicht werden.")
    low_reading = _figure("Stand NT")
    expected_kwh = models.PositiveIntegerField(
        "Erwarteter Jahresverbrauch (kWh)", validators=[MaxValueValidator(MAX_ANNUAL_KWH)]
    )
    wished_installment = EuroField("Gewünschter Abschlag (€)", null=True, blank=True)

    previous_supplier = LineField("Bisheriger Lieferant", max_length=120, blank=True)
    power_of_attorney = models.BooleanField("Vollmacht zur Kündigung dort", default=False)
    iban = IbanField(
        "IBAN", max_length=34, blank=True, help_text="Mit ihr ist das Lastschriftmandat erteilt."
    )
    holder = LineField("Kontoinhaber", max_length=201, blank=True, help_text="Leer: der Kunde.")
    email_delivery = models.BooleanField("Rechnungen und Briefe per E-Mail", default=False)
    advertising_email = models.BooleanField("Werbung per E-Mail", default=False)
    advertising_phone = models.BooleanField("Werbung per Telefon", default=False)
    advertising_post = models.BooleanField("Werbung per Post", default=False)

    contract = models.OneToOneField(
        Contract, models.PROTECT, verbose_name="Vertrag", null=True, editable=False, related_name="order"
    )
    declined_on = models.DateField("Abgelehnt am", null=True, editable=False)

    class Meta:
        verbose_name = "Auftrag"
        verbose_name_plural = "Aufträge"
        ordering = ["-id"]
        constraints = [
            check("order_installment", ~Q(wished_installment__lt=0), "Ein Abschlag ist nie negativ.")
        ]

    def __str__(self) -> str:
        return f"Auftrag {self.pk}"

    @property
    def is_open(self) -> bool:
        return self.contract_id is None and self.declined_on is None

    @property
    def is_ordered(self) -> bool:
        """Tells whether the customer asked for this supply, rather than the law bringing it about."""
        return self.kind in (OrderKind.SWITCH, OrderKind.MOVE_IN)

    @property
    def party(self) -> Customer:
        """Returns the known customer, or an unsaved new one."""
        names = ("salutation", "first_name", "name", "born_on", "register_entry", "email", "phone")
        return self.customer or Customer(
            **{name: getattr(self, name) for name in names}, **self.billing_address
        )

    @property
    def billing_address(self) -> dict[str, str]:
        return {
            name: getattr(self, f"billing_{name}") for name in ("street", "house_number", "postcode", "city")
        }

    def clean(self) -> None:
        errors = {}
        if not (self.name or self.customer_id):
            errors["name"] = "Bitte einen Namen angeben oder einen bekannten Kunden wählen."
        elif self.customer and (self.customer.died_on or self.customer.merged_into_id):
            errors["customer"] = "Dieser Kunde ist verstorben oder mit einem anderen zusammengeführt."
        elif (self.email_delivery or self.advertising_email) and not self.party.email:
            errors["email"] = "Für Post per E-Mail braucht es eine Adresse."
        address = self.billing_street, self.billing_postcode, self.billing_city
        if any(address) and not all(address):
            errors["billing_street"] = "Eine Rechnungsanschrift braucht Straße, PLZ und Ort."
        if self.kind and not self.is_ordered and not self.wished_start:
            errors["wished_start"] = "Bitte angeben, seit wann Energie entnommen wird."
        if hasattr(self, "tariff") and (complaint := self._tariff_complaint()):
            errors["tariff"] = complaint
        if errors:
            raise ValidationError(errors)

    def _tariff_complaint(self) -> str:
        if (self.kind == OrderKind.SUBSTITUTE) != (self.tariff.supply == Supply.SUBSTITUTE):
            return "Ein Tarif der Ersatzversorgung gehört zum Anlass „Ersatzversorgung“, und nur dorthin."
        if self.kind == OrderKind.USE and self.tariff.supply != Supply.BASIC:
            return "Durch Entnahme kommt nur die Grundversorgung zustande."
        return ""
