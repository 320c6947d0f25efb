from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField, LineField, day_field
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import (
    BonusKind,
    Commodity,
    Equipment,
    LevyMode,
    MeterKind,
    PriceUnit,
    RegisterName,
    Supply,
    Weighting,
)
from zaehlwerk.tariffs.models.rules import ContractRules, count, switch
from zaehlwerk.tariffs.models.terms import Terms

CONCESSION_FEE = "Konzessionsabgabe"


class Tariff(ContractRules, MasterData):
    # What contracts were signed for and are billed by.
    FIXED_ONCE_IN_USE = ("code", "commodity", "supply", "levies", "terms")

    code = models.SlugField("Kürzel", max_length=40, unique=True)
    name = LineField("Name", max_length=80)
    commodity = models.CharField("Sparte", max_length=12, choices=Commodity.choices)
    supply = models.CharField("Vertragsart", max_length=12, choices=Supply.choices)
    terms = models.ForeignKey(Terms, models.PROTECT, verbose_name="Bedingungen", related_name="tariffs")
    weighting = models.CharField(
        "Gewichtung", max_length=12, choices=Weighting.choices, default=Weighting.LINEAR.value
    )
    levies = models.CharField(
        "Steuern und Umlagen", max_length=10, choices=LevyMode.choices, default=LevyMode.INCLUDED.value
    )

    class Meta:
        verbose_name = "Tarif"
        verbose_name_plural = "Tarife"
        ordering = ["name"]
        constraints = [
            one_of("commodity", Commodity, "tariff_commodity"),
            one_of("supply", Supply, "tariff_supply"),
            one_of("weighting", Weighting, "tariff_weighting"),
            one_of("levies", LevyMode, "tariff_levies"),
            check(
                "tariff_one_notice",
                Q(notice_weeks=0) | Q(notice_months=0),
                "Bitte die Kündigungsfrist in Wochen oder in Monaten angeben und das andere Feld auf 0 "
                "setzen.",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_offered(self) -> bool:
        # §§ 36(1) and 38(3) EnWG: Grund- and Ersatzversorgung are always public.
        return not (self.closed and self.supply == Supply.SPECIAL)

    @property
    def in_use(self) -> bool:
        return self.pk is not None and (self.contracts.exists() or self.changes_to.exists())


class Bonus(MasterData):
    tariff = models.ForeignKey(Tariff, models.CASCADE, verbose_name="Tarif", related_name="bonuses")
    name = LineField("Bezeichnung", max_length=80)
    kind = models.CharField("Art", max_length=15, choices=BonusKind.choices)
    gross = EuroField("Brutto (€)")
    days = count("Sofortbonus nach (Tagen)", 60, 365)
    months = count("Sonst nach (Monaten)", 12, 120)
    new_customers_only = switch("Nur wer dort nicht schon Kunde war")
    gap_months = count("… in den letzten (Monaten)", None, 120, "Leer: jemals.")

    class Meta:
        verbose_name = "Bonus"
        verbose_name_plural = "Boni"
        constraints = [
            models.UniqueConstraint(fields=["tariff", "name"], name="bonus_once"),
            check(
                "bonus_positive",
                Q(gross__gt=0, days__gt=0, months__gt=0),
                "Betrag und Fristen sind größer als 0.",
            ),
        ]

    def __str__(self) -> str:
        return self.name


class TariffVersion(MasterData):
    tariff = models.ForeignKey(Tariff, models.CASCADE, verbose_name="Tarif", related_name="versions")
    valid_from = day_field("Gültig ab")
    # New prices bind running contracts only after due notice (§ 41(5) EnWG, § 5(2) GVV).
    is_draft = models.BooleanField(
        "Entwurf",
        default=False,
        editable=False,
        help_text="Neue Preise eines Tarifs mit Verträgen sind ein Entwurf und werden nicht abgerechnet.",
    )
    storage_levy_passed_on = models.DecimalField(
        "Wegfall der Gasspeicherumlage weitergegeben (%)",
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text="Nur Gas, für den Hinweis nach § 35g Abs. 7 EnWG.",
    )

    class Meta:
        verbose_name = "Preisstand"
        verbose_name_plural = "Preisstände"
        ordering = ["tariff_id", "valid_from"]
        constraints = [models.UniqueConstraint(fields=["tariff", "valid_from"], name="tariff_version_once")]

    def __str__(self) -> str:
        return f"{self.tariff} ab {german.day(self.valid_from)}"

    @property
    def is_binding(self) -> bool:
        """Tells whether contracts rely on these prices, so that they must stay as they are."""
        return not self.is_draft and (self.tariff.in_use or hasattr(self, "campaign"))


class Price(MasterData):
    version = models.ForeignKey(
        TariffVersion, models.CASCADE, verbose_name="Preisstand", related_name="prices"
    )
    name = LineField("Bezeichnung", max_length=80)
    unit = models.CharField("Einheit", max_length=10, choices=PriceUnit.choices)
    net = models.DecimalField("Netto", max_digits=12, decimal_places=6)
    included = models.BooleanField("Enthalten", default=False)
    concession_fee = models.BooleanField("Konzessionsabgabe", default=False)
    register = models.CharField("Zählwerk", max_length=2, choices=RegisterName.choices, blank=True)
    meter = models.CharField("Messart", max_length=15, choices=MeterKind.choices, blank=True)
    equipment = models.CharField("Ausstattung", max_length=15, choices=Equipment.choices, blank=True)
    from_kwh = models.PositiveIntegerField("Ab kWh/Jahr", null=True, blank=True)
    to_kwh = models.PositiveIntegerField("Bis kWh/Jahr", null=True, blank=True)
    above_kw = models.DecimalField(
        "Über kW", max_digits=8, decimal_places=3, null=True, blank=True, validators=[MinValueValidator(0)]
    )

    class Meta:
        verbose_name = "Preis"
        verbose_name_plural = "Preise"
        ordering = ["id"]
        constraints = [
            one_of("unit", PriceUnit, "price_unit"),
            one_of("register", RegisterName, "price_register", blank=True),
            one_of("meter", MeterKind, "price_meter", blank=True),
            one_of("equipment", Equipment, "price_equipment", blank=True),
            check(
                "price_band",
                Q(from_kwh=None) | Q(to_kwh=None) | Q(to_kwh__gte=F("from_kwh")),
                "Die Obergrenze des Verbrauchs liegt unter der Untergrenze.",
            ),
            check(
                "price_above_kw",
                Q(above_kw=None) | Q(unit=PriceUnit.PER_KW_YEAR.value),
                "Eine kW-Schwelle gibt es nur bei Preisen je kW.",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        # Whoever calls it so means it, also in a file that has no key for it.
        if (self.name or "").startswith(CONCESSION_FEE):
            self.concession_fee = True
