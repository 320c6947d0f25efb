"""Loads tariffs and rates as the plain values that calculations work with."""

from collections.abc import Iterable
from decimal import Decimal

from django.db.models import QuerySet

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
from zaehlwerk.tariffs.models import Fee, FeeKind, Price, StatutoryRate, Tariff, TariffVersion
from zaehlwerk.tariffs.prices import FeeRule, PriceList, PriceRule, Product
from zaehlwerk.tariffs.rates import Rate, RateCode, RateTable


class Catalog:
    """Every tariff with its binding prices, and every statutory rate, in a fixed number of queries."""

    def __init__(self) -> None:
        self.rates = load_rates()
        self.tariffs = {tariff.pk: tariff for tariff in _tariffs()}
        self.products = {
            pk: product(tariff, (version for version in tariff.versions.all() if not version.is_draft))
            for pk, tariff in self.tariffs.items()
        }


def _tariffs() -> QuerySet[Tariff]:
    return Tariff.objects.select_related("terms").prefetch_related("versions__prices", "terms__fees")


def load_rates() -> RateTable:
    rows = grouped(StatutoryRate.objects.order_by("valid_from"), lambda rate: RateCode(rate.code))
    return RateTable(
        {
            code: [Rate(rate.valid_from, rate.valid_to, _trimmed(rate.value)) for rate in rates]
            for code, rates in rows.items()
        }
    )


def product(tariff: Tariff, versions: Iterable[TariffVersion]) -> Product:
    interim = next((fee for fee in tariff.terms.fees.all() if fee.kind == FeeKind.INTERIM_BILL), None)
    return Product(
        name=tariff.name,
        commodity=Commodity(tariff.commodity),
        supply=Supply(tariff.supply),
        levies=LevyMode(tariff.levies),
        day_basis=DayBasis(tariff.terms.day_basis),
        installments=tariff.terms.installments,
        interim_fee=fee_rule(interim) if interim else None,
        price_lists=tuple(
            PriceList(
                version.valid_from,
                tuple(price_rule(price) for price in version.prices.all()),
                version.storage_levy_passed_on,
            )
            for version in versions
        ),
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
    )


def _trimmed(value: Decimal) -> Decimal:
    """Without the zeros that the column pads it with."""
    return Decimal(f"{value.normalize():f}")
