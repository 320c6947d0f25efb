"""What a bill must tell besides its own figures (§§ 40(2), 42 EnWG)."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import Commodity, Term
from zaehlwerk.tariffs.models.tariffs import Tariff

ROUNDING_SLACK = Decimal("0.5")


def _percent(label: str) -> Any:
    limits = [MinValueValidator(0), MaxValueValidator(100)]
    return models.DecimalField(label, max_digits=5, decimal_places=2, default=Decimal(0), validators=limits)


class ComparisonGroup(MasterData):
    commodity = models.CharField("Sparte", max_length=12, choices=Commodity.choices)
    name = LineField("Bezeichnung", max_length=60)
    annual_kwh = models.PositiveIntegerField("kWh im Jahr")

    class Meta:
        verbose_name = "Vergleichsgruppe"
        verbose_name_plural = "Vergleichsgruppen"
        ordering = ["commodity", "annual_kwh"]
        constraints = [
            one_of("commodity", Commodity, "comparison_group_commodity"),
            models.UniqueConstraint(fields=["commodity", "name"], name="comparison_group_once"),
        ]

    def __str__(self) -> str:
        return self.name


class MixScope(Term):
    PRODUCT = "product", "Produktmix"
    RESIDUAL = "residual", "Verbleibender Mix"
    SUPPLIER = "supplier", "Unternehmensmix"
    GERMANY = "germany", "Deutschland"


class FuelMix(MasterData):
    SOURCES = ("renewable_eeg", "renewable_other", "tenant_power", "gas", "coal", "other_fossil", "nuclear")

    year = models.PositiveSmallIntegerField(
        "Jahr",
        validators=[MinValueValidator(2000), MaxValueValidator(2099)],
        help_text="Steht ab dem 1. Juli des Folgejahres auf den Rechnungen.",
    )
    scope = models.CharField("Gilt für", max_length=10, choices=MixScope.choices)
    tariff = models.ForeignKey(
        Tariff, models.CASCADE, verbose_name="Tarif", null=True, blank=True, help_text="Nur beim Produktmix."
    )
    renewable_eeg = _percent("Erneuerbare Energien, gefördert nach dem EEG")
    renewable_other = _percent("Erneuerbare Energien mit Herkunftsnachweis, nicht gefördert nach dem EEG")
    tenant_power = _percent("Mieterstrom, gefördert nach dem EEG")
    gas = _percent("Erdgas")
    coal = _percent("Kohle")
    other_fossil = _percent("Sonstige fossile Energieträger")
    nuclear = _percent("Kernkraft")
    co2_g = models.DecimalField("CO₂ (g/kWh)", max_digits=6, decimal_places=2)
    waste_g = models.DecimalField("Radioaktiver Abfall (g/kWh)", max_digits=7, decimal_places=6)

    class Meta:
        verbose_name = "Stromkennzeichnung"
        verbose_name_plural = "Stromkennzeichnungen"
        ordering = ["-year", "scope"]
        constraints = [
            one_of("scope", MixScope, "fuel_mix_scope"),
            check(
                "fuel_mix_product",
                Q(scope="product", tariff__isnull=False) | (~Q(scope="product") & Q(tariff=None)),
                "Ein Tarif gehört zum Produktmix, und nur dorthin.",
            ),
            models.UniqueConstraint(fields=["year", "tariff"], name="fuel_mix_product_once"),
            models.UniqueConstraint(
                fields=["year", "scope"],
                condition=Q(tariff=None),
                name="fuel_mix_once",
                violation_error_message="Diesen Mix gibt es für das Jahr schon.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.tariff or MixScope(self.scope).label} {self.year}"

    def clean(self) -> None:
        shares = [getattr(self, source) for source in self.SOURCES]
        if all(isinstance(share, Decimal) for share in shares) and abs(sum(shares) - 100) > ROUNDING_SLACK:
            raise ValidationError(f"Die Anteile ergeben {german.number(sum(shares))} % statt 100 %.")


class Origin(MasterData):
    """Where the supplier's Herkunftsnachweise of a year come from."""

    mix = models.ForeignKey(FuelMix, models.CASCADE, related_name="origins")
    country = LineField("Staat", max_length=60)
    percent = _percent("Anteil (%)")

    class Meta:
        verbose_name = "Herkunftsland"
        verbose_name_plural = "Herkunftsländer"
        ordering = ["-percent", "country"]
        constraints = [models.UniqueConstraint(fields=["mix", "country"], name="origin_once")]

    def __str__(self) -> str:
        return self.country
