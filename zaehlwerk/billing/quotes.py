"""What a year in a tariff costs someone who has no contract yet."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.billing.calculation.forecast import Forecast, forecast_from, year_lines
from zaehlwerk.billing.calculation.lines import Line, Tax, taxes
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.vocabulary import RegisterName, VatMethod, Weighting
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.prices import Metering, Product

MOST_KWH = 10_000_000


@dataclass(frozen=True, slots=True)
class Enquiry:
    start: date
    kwh: int
    low_rate_kwh: int | None = None
    """How much of it the NT register counts. None: half, where a tariff has no single-rate price."""
    metering: Metering = field(default_factory=Metering)
    capacity_kw: Decimal = Decimal(0)


@dataclass(frozen=True, slots=True)
class Quote:
    """The cost of a year in a tariff. Bonuses are not deducted."""

    tariff: Tariff
    lines: tuple[Line, ...]
    taxes: tuple[Tax, ...]
    year: Forecast


def quote(tariff: Tariff, enquiry: Enquiry, catalog: Catalog, supplier: Supplier) -> Quote:
    if not 0 <= enquiry.kwh <= MOST_KWH:
        raise Refusal(f"Der Jahresverbrauch liegt zwischen 0 und {german.number(MOST_KWH)} kWh.")
    if not 0 <= (enquiry.low_rate_kwh or 0) <= enquiry.kwh:
        raise Refusal("Der Verbrauch im Niedertarif ist ein Teil des Jahresverbrauchs.")
    product = catalog.product(tariff.pk, None)
    pricing = Pricing(
        product,
        catalog.rates,
        Weighting(tariff.weighting),
        VatMethod(supplier.vat_method),
        enquiry.capacity_kw,
    )
    try:
        lines = year_lines(
            pricing, enquiry.start, enquiry.kwh, enquiry.metering, _registers(product, enquiry)
        )
    except Obstacle as obstacle:
        raise Refusal(str(obstacle)) from obstacle
    return Quote(tariff, tuple(lines), taxes(lines), forecast_from(lines, pricing, enquiry.kwh))


def _registers(product: Product, enquiry: Enquiry) -> dict[RegisterName, int]:
    prices = product.prices_on(enquiry.start)
    priced = {rule.register for rule in prices.prices} if prices else set()
    if RegisterName.LOW not in priced or (enquiry.low_rate_kwh is None and RegisterName.SINGLE in priced):
        return {RegisterName.SINGLE: enquiry.kwh}
    low = enquiry.kwh // 2 if enquiry.low_rate_kwh is None else enquiry.low_rate_kwh
    return {RegisterName.HIGH: enquiry.kwh - low, RegisterName.LOW: low}
