"""The prices that bind each contract, day by day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.campaigns.models import Binding, BindingState, Campaign, Subject
from zaehlwerk.contracts.models import Contract, TariffChange
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, EARLIEST, LATEST, Period, months_from
from zaehlwerk.core.vocabulary import VatMethod
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.prices import PriceList, Product


class PriceBook:
    def __init__(self, contract_ids: Sequence[int], supplier: Supplier) -> None:
        self.catalog, self._vat_method = Catalog(), VatMethod(supplier.vat_method)
        campaigns = Campaign.objects.filter(subject=Subject.PRICES)
        self._announced = set(campaigns.values_list("tariff", "valid_from"))
        bindings = Binding.objects.filter(
            contract__among=contract_ids, standing=BindingState.BINDING, campaign__in=campaigns
        )
        rows = bindings.values_list("contract", "campaign__tariff", "campaign__valid_from", "starts_on")
        self._bound = {(contract, tariff, valid_from): day for contract, tariff, valid_from, day in rows}
        changes = TariffChange.objects.filter(contract__among=contract_ids)
        self._changes = grouped(changes, lambda change: change.contract_id)

    def pricing(self, contract: Contract) -> Pricing:
        others, start = [], EARLIEST
        for change in self._changes[contract.pk]:
            if change.is_applied:
                old = self._product(
                    contract,
                    change.old_tariff_id,
                    change.old_terms_id,
                    change.old_priced_at,
                    change.old_guaranteed_days,
                )
                others.append((Period(start, change.day - DAY), old))
                start = change.day
            else:
                new = self._product(
                    contract, change.tariff_id, None, change.priced_at, self._promised(change)
                )
                others.append((Period(change.day, LATEST), new))
        return Pricing(
            product=self._product(
                contract, contract.tariff_id, contract.terms_id, contract.priced_at, contract.guaranteed_days
            ),
            rates=self.catalog.rates,
            weighting=contract.day_weighting,
            vat_method=self._vat_method,
            capacity_kw=contract.supply_point.capacity_kw or Decimal(0),
            others=tuple(others),
        )

    def _promised(self, change: TariffChange) -> Period | None:
        months = self.catalog.tariffs[change.tariff_id].guarantee_months
        return months_from(change.day, months) if months else None

    def _product(
        self,
        contract: Contract,
        tariff_id: int,
        terms_id: int | None,
        priced_at: date,
        guarantee: Period | None,
    ) -> Product:
        """Returns the tariff's prices as they bind this contract.

        A published version that came after the contract's own prices holds only from the day it binds. Any
        other holds from its own day, or from the end of a guarantee that it falls into.
        """
        product, lists = self.catalog.product(tariff_id, terms_id), list[PriceList]()
        for each in product.price_lists:
            day: date | None = each.valid_from
            if each.valid_from > priced_at and (tariff_id, each.valid_from) in self._announced:
                day = self._bound.get((contract.pk, tariff_id, each.valid_from))
            elif lists and guarantee and guarantee.start < each.valid_from <= guarantee.end:
                day = guarantee.end + DAY
            if day:
                lists = [earlier for earlier in lists if earlier.valid_from < day]
                lists.append(each if day == each.valid_from else replace(each, valid_from=day))
        return replace(product, price_lists=tuple(lists))
