"""Loads tariffs and rates as the plain values that calculations work with."""

from collections.abc import Iterable
from decimal import Decimal

from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.vocabulary import (
    Commodity,
    DayBasis,
    Equipment,
    LevyMode,
    MeterKind,
    PriceUnit,
    RegisterName,
    Supply,
)
from zaehlwerk.tariffs.models import Fee, FeeKind, Price, StatutoryRate, Tariff, TariffVersion, Terms
from zaehlwerk.tariffs.prices import FeeRule, PriceList, PriceRule, Product
from zaehlwerk.tariffs.rates import Rate, RateCode, RateTable


class Catalog:
    """Every tariff with its binding prices, and every statutory rate, in a fixed number of queries."""

    def __init__(self, *, with_drafts: bool = False) -> None:
        self.rates, self._with_drafts = load_rates(), with_drafts
        self.tariffs = Tariff.objects.select_related("terms").prefetch_related("versions__prices").in_bulk()
        self._terms = Terms.objects.prefetch_related("fees").in_bulk()
        self._products: dict[tuple[int, int], Product] = {}

    def product(self, tariff_id: int, terms_id: int | None) -> Product:
        """Returns a tariff under the given terms, or under its own if the contract has none."""
        tariff = self.tariffs[tariff_id]
        key = tariff_id, terms_id or tariff.terms_id
        if key not in self._products:
            versions = (each for each in tariff.versions.all() if self._with_drafts or not each.is_draft)
            self._products[key] = product(tariff, self._terms[key[1]], versions)
        return self._products[key]


def load_rates() -> RateTable:
    rows = grouped(StatutoryRate.objects.order_by("valid_from"), lambda rate: RateCode(rate.code))
    return RateTable(
        {
            code: [
                Rate(rate.valid_from, rate.valid_to, _trimmed(rate.value), rate.is_stand_in) for rate in rates
            ]
            for code, rates in rows.items()
        }
    )


def product(tariff: Tariff, terms: Terms, versions: Iterable[TariffVersion]) -> Product:
    interim = next((fee for fee in terms.fees.all() if fee.kind == FeeKind.INTERIM_BILL), None)
    return Product(
        name=tariff.name,
        commodity=Commodity(tariff.commodity),
        supply=Supply(tariff.supply),
        levies=LevyMode(tariff.levies),
        day_basis=DayBasis(terms.day_basis),
        installments=terms.installments,
        interim_fee=fee_rule(interim) if interim else None,
        price_lists=tuple(map(price_list, versions)),
    )


def price_list(version: TariffVersion) -> PriceList:
    return PriceList(
        version.valid_from, tuple(map(price_rule, version.prices.all())), version.storage_levy_passed_on
    )


def fee_rule(fee: Fee) -> FeeRule:
    return FeeRule(FeeKind(fee.kind).label, fee.net.amount, fee.vat)


def price_rule(price: Price) -> PriceRule:
    return PriceRule(
        name=price.name,
        unit=PriceUnit(price.unit),
        net=_trimmed(price.net),
        included=price.included,
        register=RegisterName(price.register) if price.register else None,
        meter=MeterKind(price.meter) if price.meter else None,
        equipment=Equipment(price.equipment) if price.equipment else None,
        from_kwh=price.from_kwh,
        to_kwh=price.to_kwh,
        above_kw=price.above_kw or Decimal(0),
        is_concession_fee=price.concession_fee,
    )


def _trimmed(value: Decimal) -> Decimal:
    """Drops the zeros that the column pads a decimal with."""
    return Decimal(f"{value.normalize():f}")
