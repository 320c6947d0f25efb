"""What new prices mean for one contract, and for a whole tariff."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.plans import expected_year
from zaehlwerk.campaigns.models import Campaign
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.rounding import ZERO, rounded, whole
from zaehlwerk.tariffs.catalog import price_list
from zaehlwerk.tariffs.models import TariffVersion
from zaehlwerk.tariffs.prices import PriceList

# A preview computes this many contracts and scales up from them.
SAMPLE = 2000


def yearly_costs(contract: Contract, new: PriceList, day: date, loader: Loader) -> tuple[Decimal, Decimal]:
    """Gross, for the year from this day on: at the prices of the day before, and at the new ones."""
    pricing = loader.pricing(contract)
    old = pricing.product.prices_on(day - DAY) or new
    before, after = (
        expected_year(
            contract,
            loader,
            day,
            replace(pricing, others=(), product=replace(pricing.product, price_lists=(each,))),
        ).gross
        for each in (old, new)
    )
    return before, after


def guarantee_ends(contract: Contract, campaign: Campaign) -> date | None:
    """Returns the last day on which a guarantee keeps these prices out."""
    tariff, until = contract.tariff, contract.guaranteed_until
    lead = tariff.reprice_after_months
    ordered_early = lead is not None and contract.term_start > add_months(
        contract.signed_on or contract.term_start, lead
    )
    if ordered_early and campaign.valid_from <= contract.term_start:
        return None
    return until if until and until >= campaign.valid_from else None


@dataclass(slots=True)
class Effect:
    contracts: int
    computed: int = 0
    guaranteed: int = 0
    without_price: int = 0
    before: Decimal = ZERO
    after: Decimal = ZERO

    def scaled(self) -> "Effect":
        share = Decimal(self.contracts) / (self.computed or 1)
        guaranteed, without_price = whole(self.guaranteed * share), whole(self.without_price * share)
        before, after = rounded(self.before * share), rounded(self.after * share)
        return Effect(self.contracts, self.computed, guaranteed, without_price, before, after)

    @property
    def difference(self) -> Decimal:
        return self.after - self.before


def effect_of(version: TariffVersion, today: date) -> Effect:
    campaign = Campaign(tariff=version.tariff, valid_from=version.valid_from)
    affected = Contract.objects.filter(tariff=version.tariff).supplied_from(version.valid_from).unfinished()
    ids, supplier, new = list(affected.values_list("pk", flat=True)), Supplier.current(), price_list(version)
    effect = Effect(len(ids))
    for chunk in batched(ids[:: len(ids) // SAMPLE + 1], BATCH):
        contracts = list(Contract.objects.filter(pk__in=chunk).with_parties())
        loader = Loader(contracts, supplier, today)
        for contract in contracts:
            effect.computed += 1
            if guarantee_ends(contract, campaign):
                effect.guaranteed += 1
            try:
                before, after = yearly_costs(
                    contract, new, max(version.valid_from, contract.supply_start), loader
                )
            except Obstacle:
                effect.without_price += 1
            else:
                effect.before += before
                effect.after += after
    return effect.scaled()
