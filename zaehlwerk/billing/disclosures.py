"""What a bill must state besides its amount, and whether we know it (§§ 40(2), 40(3) and 42 EnWG)."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cached_property

from zaehlwerk.billing.calculation.facts import BillFacts
from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.tariffs.labelling import required_year
from zaehlwerk.tariffs.models import ComparisonGroup, FuelMix
from zaehlwerk.tariffs.models.disclosures import MixScope
from zaehlwerk.tariffs.prices import PriceList

# Netzentgelt, Netznutzung and the like, but not the Offshore-Netzumlage.
_GRID_CHARGE = re.compile(r"netz(?!umlage)", re.IGNORECASE)


def lacking_components(prices: PriceList) -> list[str]:
    """Names what § 40(3) EnWG wants itemised and these prices do not have."""
    found = {
        "Netzentgelt": any(_GRID_CHARGE.search(rule.name) for rule in prices.prices),
        "Konzessionsabgabe": any(rule.is_concession_fee for rule in prices.prices),
    }
    return [name for name, is_there in found.items() if not is_there]


class Disclosures:
    def __init__(self, today: date) -> None:
        self.year = required_year(today)

    @cached_property
    def has_fuel_mix(self) -> bool:
        """Tells whether our own mix and Germany's are known for the year that is due, or a later one."""
        recent = FuelMix.objects.filter(year__range=(self.year, self.year + 1))
        years = recent.filter(scope=MixScope.SUPPLIER).values("year")
        return recent.filter(scope=MixScope.GERMANY, year__in=years).exists()

    @cached_property
    def compared_commodities(self) -> set[str]:
        return set(ComparisonGroup.objects.values_list("commodity", flat=True))

    def lacking_on(self, facts: BillFacts) -> list[str]:
        """Names all that this bill would have to leave out."""
        lacking, commodity = list(dict.fromkeys(_lacking_prices(facts))), facts.pricing.product.commodity
        if commodity is Commodity.ELECTRICITY and not self.has_fuel_mix:
            lacking.append(f"die Stromkennzeichnung für {self.year} (§ 42 EnWG)")
        if commodity not in self.compared_commodities:
            lacking.append(f"Vergleichsgruppen für {commodity.label} (§ 40 Abs. 2 Nr. 8 EnWG)")
        return lacking


def _lacking_prices(facts: BillFacts) -> Iterator[str]:
    for days, spell in facts.pricing.spells(facts.period):
        product = spell.product
        for part in days.cut(each.valid_from for each in product.price_lists):
            prices = product.prices_on(part.start)
            if prices and (names := lacking_components(prices)):
                yield (
                    f"{' und '.join(names)} in den Preisen von „{product.name}“ ab dem "
                    f"{german.day(prices.valid_from)} (§ 40 Abs. 3 EnWG)"
                )
