"""The models of `tariffs`, one module for each subject."""

from zaehlwerk.tariffs.models.disclosures import ComparisonGroup, FuelMix, Origin
from zaehlwerk.tariffs.models.statutory import StatutoryRate
from zaehlwerk.tariffs.models.tariffs import Bonus, Price, Tariff, TariffVersion
from zaehlwerk.tariffs.models.terms import Fee, FeeKind, Terms

__all__ = [
    "Bonus",
    "ComparisonGroup",
    "Fee",
    "FeeKind",
    "FuelMix",
    "Origin",
    "Price",
    "StatutoryRate",
    "Tariff",
    "TariffVersion",
    "Terms",
]
