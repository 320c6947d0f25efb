"""Tariffs as the public sees them."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from zaehlwerk.contracts.notice import Commitment, Notice, lawful_terms
from zaehlwerk.core.vocabulary import PriceUnit, RegisterName, Supply
from zaehlwerk.tariffs.catalog import Catalog, fee_rule
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.price_sheet import ListedFee, PriceSheet, fee_list, price_sheet
from zaehlwerk.tariffs.prices import Product


@dataclass
class Offer:
    tariff: Tariff
    catalog: Catalog
    day: date
    consumer: bool = True

    @cached_property
    def product(self) -> Product:
        return self.catalog.product(self.tariff.pk, None)

    @cached_property
    def sheet(self) -> PriceSheet:
        return price_sheet(self.product, self.catalog.rates, self.day)

    @property
    def fees(self) -> list[ListedFee]:
        return fee_list(map(fee_rule, self.tariff.terms.fees.all()), self.catalog.rates, self.day)

    @property
    def can_be_ordered(self) -> bool:
        return self.tariff.supply != Supply.SUBSTITUTE

    @property
    def registers(self) -> set[RegisterName | None]:
        """Returns the registers that have a price of their own. None stands for any."""
        prices = self.product.prices_on(self.day)
        rules = prices.prices if prices else ()
        return {rule.register for rule in rules if rule.unit is PriceUnit.PER_KWH and not rule.included}

    @property
    def needs_two_registers(self) -> bool:
        return RegisterName.LOW in self.registers and RegisterName.SINGLE not in self.registers

    @cached_property
    def terms(self) -> Commitment:
        """Returns the tariff's term and notice, as far as the law lets them hold."""
        tariff = self.tariff
        notice = Notice(tariff.notice_weeks, tariff.notice_months)
        return lawful_terms(
            Commitment(
                Supply(tariff.supply),
                self.day,
                self.day,
                self.consumer,
                notice,
                tariff.first_term_months,
                tariff.renewal_months,
            )
        )


def offers(today: date) -> list[Offer]:
    """Returns every tariff on offer that has published prices today, electricity first."""
    catalog = Catalog()
    offered = (each for each in catalog.tariffs.values() if each.is_offered)
    tariffs = sorted(offered, key=lambda each: (each.commodity, each.supply, each.name))
    return [offer for each in tariffs if (offer := Offer(each, catalog, today)).product.prices_on(today)]
