from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField, day_field
from zaehlwerk.core.guards import NoOverlap, check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.search_keys import SearchKey
from zaehlwerk.core.vocabulary import Equipment, MeterKind, ReadingKind, RegisterName
from zaehlwerk.customers.models import SupplyPoint

MAX_DIGITS = 10
# L gas starts near 8 kWh/m³ and H gas ends near 13.
LOWEST_CALORIFIC_VALUE = Decimal(7)
HIGHEST_CALORIFIC_VALUE = Decimal(15)

EQUIPMENT_FIELDS = {
    Equipment.TRANSFORMER: "has_transformer",
    Equipment.SWITCH: "has_switch",
    Equipment.CONTROLLABLE: "is_controllable",
}


class Meter(MasterData):
    number = LineField("Zählernummer", max_length=40, unique=True)
    search_key = SearchKey("number")
    supply_point = models.ForeignKey(
        SupplyPoint, models.PROTECT, verbose_name="Verbrauchsstelle", related_name="meters"
    )
    kind = models.CharField(
        "Messart", max_length=15, choices=MeterKind.choices, default=MeterKind.CONVENTIONAL.value
    )
    digits = models.PositiveSmallIntegerField(
        "Stellen vor dem Komma", default=6, validators=[MinValueValidator(3), MaxValueValidator(MAX_DIGITS)]
    )
    factor = models.DecimalField(
        "Wandlerfaktor",
        max_digits=9,
        decimal_places=3,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.001"))],
    )
    has_transformer = models.BooleanField("Wandler", default=False)
    has_switch = models.BooleanField("Schaltgerät", default=False)
    is_controllable = models.BooleanField("Steuerbare Verbrauchseinrichtung", default=False)
    installed_on = day_field(
        "Eingebaut am",
        null=True,
        blank=True,
        help_text="Beim Wechsel der Tag, an dem der alte ausgebaut wurde.",
    )
    removed_on = day_field("Ausgebaut am", null=True, blank=True)

    class Meta:
        verbose_name = "Zähler"
        verbose_name_plural = "Zähler"
        ordering = ["number"]
        constraints = [
            one_of("kind", MeterKind, "meter_kind"),
            check("meter_factor", Q(factor__gt=0), "Der Wandlerfaktor muss größer als 0 sein."),
            check(
                "meter_order",
                Q(installed_on=None) | Q(removed_on=None) | Q(removed_on__gte=F("installed_on")),
                "Der Ausbau kann nicht vor dem Einbau liegen.",
            ),
            NoOverlap(
                name="meter_one_at_a_time",
                owner="supply_point",
                start="installed_on",
                end="removed_on",
                touching=True,
                violation_error_message=(
                    "In dieser Zeit hängt an der Verbrauchsstelle schon ein anderer Zähler."
                ),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def serves_on(self, day: date) -> bool:
        return (self.installed_on or date.min) < day <= (self.removed_on or date.max)

    @property
    def equipment(self) -> frozenset[Equipment]:
        return frozenset(item for item, field in EQUIPMENT_FIELDS.items() if getattr(self, field))


class Register(MasterData):
    meter = models.ForeignKey(Meter, models.CASCADE, verbose_name="Zähler", related_name="registers")
    name = models.CharField("Zählwerk", max_length=2, choices=RegisterName.choices)

    class Meta:
        verbose_name = "Zählwerk"
        verbose_name_plural = "Zählwerke"
        ordering = ["meter_id", "name"]
        constraints = [
            one_of("name", RegisterName, "register_name"),
            models.UniqueConstraint(fields=["meter", "name"], name="register_once"),
        ]

    def __str__(self) -> str:
        return f"{self.meter} {self.name}"


class Reading(MasterData):
    register = models.ForeignKey(Register, models.PROTECT, verbose_name="Zählwerk", related_name="readings")
    date = day_field("Datum")
    value = models.DecimalField(
        "Stand", max_digits=MAX_DIGITS + 4, decimal_places=4, validators=[MinValueValidator(0)]
    )
    kind = models.CharField(
        "Art",
        max_length=15,
        choices=ReadingKind.choices,
        default=ReadingKind.OPERATOR.value,
        help_text="„Einzug“ gilt für den Beginn des Tages, jede andere Art für sein Ende.",
    )

    class Meta:
        verbose_name = "Zählerstand"
        verbose_name_plural = "Zählerstände"
        constraints = [
            one_of("kind", ReadingKind, "reading_kind"),
            check("reading_not_negative", Q(value__gte=0), "Ein Zählerstand ist nie negativ."),
            models.UniqueConstraint(
                fields=["register", "date", "kind"],
                name="reading_once",
                violation_error_message="Für diesen Tag gibt es schon einen Stand dieser Art.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.register} am {german.day(self.date)}"

    def clean(self) -> None:
        if not hasattr(self, "register") or self.date is None or self.value is None:
            return
        meter = self.register.meter
        if self.value >= 10**meter.digits:
            message = (
                f"Zähler {meter} hat nur {meter.digits} Stellen vor dem Komma. "
                "Bitte den Stand oder die Stellen des Zählers berichtigen."
            )
            raise ValidationError({"value": message})
        if meter.installed_on and self.date < meter.installed_on:
            message = f"Zähler {meter} wurde erst am {german.day(meter.installed_on)} eingebaut."
            raise ValidationError({"date": message})
        if meter.removed_on and self.date > meter.removed_on:
            raise ValidationError(
                {"date": f"Zähler {meter} wurde am {german.day(meter.removed_on)} ausgebaut."}
            )


class CalorificValue(MasterData):
    district = LineField("Bezirk", max_length=60)
    month = day_field("Monat", help_text="Der Erste des Monats.")
    value = models.DecimalField(
        "Brennwert (kWh/m³)",
        max_digits=8,
        decimal_places=6,
        validators=[MinValueValidator(LOWEST_CALORIFIC_VALUE), MaxValueValidator(HIGHEST_CALORIFIC_VALUE)],
    )

    class Meta:
        verbose_name = "Brennwert"
        verbose_name_plural = "Brennwerte"
        ordering = ["-month", "district"]
        constraints = [
            check("calorific_value_month", Q(month__day=1), "Bitte den Ersten des Monats angeben."),
            check("calorific_value_positive", Q(value__gt=0), "Ein Brennwert ist größer als 0."),
            models.UniqueConstraint(fields=["district", "month"], name="calorific_value_once"),
        ]

    def __str__(self) -> str:
        return f"{self.district}, {german.month(self.month)}"
