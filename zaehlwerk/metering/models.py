from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField, day_field
from zaehlwerk.core.guards import NoOverlap, check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.period import Period
from zaehlwerk.core.search_keys import SearchKey
from zaehlwerk.core.validators import at_least
from zaehlwerk.core.vocabulary import (
    MAIN_POSITION,
    Commodity,
    Equipment,
    MeterKind,
    ReadingKind,
    Reason,
    RegisterName,
    Term,
)
from zaehlwerk.customers.models import SupplyPoint
from zaehlwerk.metering.mscons.obis import Obis
from zaehlwerk.metering.mscons.values import MAX_CODE_LENGTH, Measure, Quality

MAX_DIGITS = 10
MOST_POSITIONS = 99
REPORTED_PLACES = 6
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
    position = models.PositiveIntegerField(
        "Zählerplatz",
        default=MAIN_POSITION,
        validators=[MinValueValidator(MAIN_POSITION), MaxValueValidator(MOST_POSITIONS)],
        help_text="Hängen hier mehrere Zähler zugleich, hat jeder seinen Platz. Ihre Mengen zählen zusammen.",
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
        validators=[at_least(Decimal("0.001"))],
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
                within="position",
                violation_error_message=(
                    "In dieser Zeit hängt an der Verbrauchsstelle schon ein anderer Zähler. "
                    "Ein weiterer braucht einen eigenen Zählerplatz."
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
    obis = LineField(
        "OBIS-Kennzahl",
        max_length=11,
        blank=True,
        validators=[RegexValidator(r"\A[0-9]+\.[0-9]+\.[0-9]+\Z", "Bitte wie 1.8.1 schreiben.")],
        help_text="Leer: 1.8.0 für ET, 1.8.1 für HT, 1.8.2 für NT und 3.0.0 für Gas.",
    )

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


class StateNumber(MasterData):
    """A Zustandszahl that replaces the Verbrauchsstelle's own from a day on."""

    supply_point = models.ForeignKey(
        SupplyPoint, models.PROTECT, verbose_name="Verbrauchsstelle", related_name="state_numbers"
    )
    valid_from = day_field("Gültig ab", help_text="Sie gilt, bis die nächste beginnt.")
    value = models.DecimalField(
        "Zustandszahl",
        max_digits=7,
        decimal_places=6,
        validators=[at_least(Decimal("0.5")), MaxValueValidator(Decimal(9))],
    )

    class Meta:
        verbose_name = "Zustandszahl"
        verbose_name_plural = "Zustandszahlen"
        ordering = ["supply_point_id", "valid_from"]
        constraints = [
            check("state_number_positive", Q(value__gt=0), "Eine Zustandszahl ist größer als 0."),
            models.UniqueConstraint(
                fields=["supply_point", "valid_from"],
                name="state_number_once",
                violation_error_message="Ab diesem Tag gilt dort schon eine Zustandszahl.",
            ),
        ]

    def __str__(self) -> str:
        return f"{german.number(self.value)} ab {german.day(self.valid_from)}"

    def clean(self) -> None:
        if hasattr(self, "supply_point") and self.supply_point.commodity != Commodity.GAS:
            raise ValidationError({"supply_point": "Eine Zustandszahl gibt es nur bei Gas."})


class MeterMessage(models.Model):
    """An MSCONS message that has been loaded."""

    sender = models.CharField("Absender", max_length=MAX_CODE_LENGTH)
    number = models.CharField("Nummer", max_length=MAX_CODE_LENGTH, db_index=True)
    written_at = models.DateTimeField("Erstellt", null=True)
    loaded_on = models.DateField("Geladen am")
    digest = models.CharField(max_length=64, unique=True, editable=False)

    class Meta:
        verbose_name = "MSCONS-Nachricht"
        verbose_name_plural = "MSCONS-Nachrichten"
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.number} von {self.sender}"

    def is_older_than(self, other: "MeterMessage") -> bool:
        """Compares by the sender's clock, because files are not always loaded in order."""
        if self.written_at and other.written_at and self.written_at != other.written_at:
            return self.written_at < other.written_at
        return self.pk < other.pk


class ValueState(Term):
    TAKEN = "taken", "übernommen"
    KNOWN = "known", "schon vorhanden"
    WAITING = "waiting", "zu klären"
    UNUSED = "unused", "nicht abrechnungsrelevant"
    SUPERSEDED = "superseded", "überholt"
    CANCELLED = "cancelled", "storniert"
    DISCARDED = "discarded", "verworfen"


class ReportedValueQuerySet(models.QuerySet["ReportedValue"]):
    def waiting(self) -> Self:
        return self.filter(state=ValueState.WAITING)

    def calorific_values(self) -> Self:
        return self.filter(measure=Measure.CALORIFIC_VALUE, state=ValueState.TAKEN)

    def state_numbers(self) -> Self:
        return self.filter(measure=Measure.STATE_NUMBER, state=ValueState.TAKEN)


class ReportedValue(models.Model):
    """One value, or one Storno, as an operator sent it, and what became of it."""

    message = models.ForeignKey(MeterMessage, models.PROTECT, verbose_name="Nachricht", related_name="values")
    measure = models.CharField("Inhalt", max_length=20, choices=Measure.choices)
    location = models.CharField("Meldepunkt", max_length=MAX_CODE_LENGTH, blank=True)
    meter = models.CharField("Zählernummer", max_length=MAX_CODE_LENGTH, blank=True)
    obis = models.CharField("OBIS-Kennzahl", max_length=MAX_CODE_LENGTH, blank=True)
    start = models.DateField("Von")
    end = models.DateField("Bis")
    value = models.DecimalField(
        "Wert", max_digits=MAX_DIGITS + REPORTED_PLACES, decimal_places=REPORTED_PLACES, null=True
    )
    quality = models.CharField("Güte", max_length=15, choices=Quality.choices, blank=True)
    kind = models.CharField("Art", max_length=15, choices=ReadingKind.choices, blank=True)
    corrects = models.BooleanField("Als Korrektur gesendet", default=False)
    cancels = models.CharField("Storniert die Nachricht", max_length=MAX_CODE_LENGTH, blank=True)

    state = models.CharField(
        "Stand", max_length=15, choices=ValueState.choices, default=ValueState.WAITING.value
    )
    reason = models.CharField("Grund", max_length=30, choices=Reason.choices, blank=True)
    remark = models.TextField("Was ist los?", blank=True)
    supply_point = models.ForeignKey(
        SupplyPoint, models.PROTECT, verbose_name="Verbrauchsstelle", null=True, related_name="+"
    )
    reading = models.ForeignKey(
        Reading, models.SET_NULL, verbose_name="Zählerstand", null=True, related_name="+"
    )
    replaced = models.DecimalField(
        "Ersetzter Wert", max_digits=MAX_DIGITS + REPORTED_PLACES, decimal_places=REPORTED_PLACES, null=True
    )

    objects = ReportedValueQuerySet.as_manager()

    class Meta:
        verbose_name = "Gemeldeter Wert"
        verbose_name_plural = "Gemeldete Werte"
        indexes = [models.Index(fields=["id"], condition=Q(state="waiting"), name="reported_value_waiting")]
        constraints = [
            one_of("measure", Measure, "reported_value_measure"),
            one_of("state", ValueState, "reported_value_state"),
        ]

    def __str__(self) -> str:
        if self.value is None:
            return f"Storno der Nachricht {self.cancels}"
        figure = f"{Measure(self.measure).label} {german.number(self.value)}"
        if self.measure != Measure.READING:
            return f"{figure} vom {self.period}"
        text = f"{figure} am {german.day(self.end)}"
        return f"{text}, Zähler {self.meter}" if self.meter else text

    @property
    def problem(self) -> str:
        return f"{self}: {self.remark}"

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)

    @property
    def at_start(self) -> bool:
        return self.kind == ReadingKind.MOVE_IN

    @property
    def is_billable(self) -> bool:
        return Quality(self.quality).is_billable

    @cached_property
    def code(self) -> Obis:
        code = Obis.parse(self.obis)
        assert code
        return code

    def outranks(self, other: "ReportedValue") -> bool:
        """Tells whether this value replaces the other without a clerk."""
        if self.message.is_older_than(other.message):
            return False
        return self.corrects or (self.quality, other.quality) == (Quality.TRUE, Quality.SUBSTITUTE)
