import datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from ninja import Query, Router, Schema
from pydantic import BaseModel, Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page, refuse_unknown
from zaehlwerk.api.models import Scope
from zaehlwerk.api.resources.bills import LineOut
from zaehlwerk.api.values import Day, Euros, Figure, Kilowatts, Name
from zaehlwerk.billing.quotes import MOST_KWH, Enquiry, quote
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import months_from
from zaehlwerk.core.vocabulary import BonusKind, Commodity, Equipment, MeterKind, PriceUnit, Supply
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.price_sheet import price_sheet
from zaehlwerk.tariffs.prices import Metering
from zaehlwerk.workflows.lifecycle import admission

router = Router(tags=["tariffs"])


class PriceOut(Schema):
    name: str
    condition: str
    unit: PriceUnit
    net: Figure
    gross: Euros


class PriceSheetOut(Schema):
    """A tariff's prices on one day.

    `provisional` names the statutory charges whose rate for that day is not yet known.
    """

    valid_from: datetime.date
    vat_rate: Figure
    prices: list[PriceOut]
    provisional: list[str]


class BonusOut(Schema):
    name: str
    kind: BonusKind
    gross: Euros
    new_customers_only: bool


class TariffOut(Schema):
    """A tariff. `price_sheet` is null on a day before the tariff's first prices."""

    tariff: str = Field(validation_alias="code")
    name: str
    commodity: Commodity
    supply: Supply
    first_term_months: int
    renewal_months: int
    notice_weeks: int
    notice_months: int
    guarantee_months: int
    max_kwh: int | None
    max_kw: int | None
    online_only: bool
    offered: bool = Field(validation_alias="is_offered")
    bonuses: list[BonusOut]
    price_sheet: PriceSheetOut | None


class TaxOut(Schema):
    rate: Figure
    net: Euros
    vat: Euros


class QuoteOut(Schema):
    """The cost of twelve months at the prices known today. Bonuses are not deducted."""

    tariff: str
    start: datetime.date
    end: datetime.date
    kwh: int
    net: Euros
    vat: Euros
    gross: Euros
    installment: Euros
    installments: int
    lines: list[LineOut]
    taxes: list[TaxOut]


class PriceDay(BaseModel):
    date: Day | None = Field(None, description="The day of the prices; today by default.")


class TariffQuery(Paging, PriceDay):
    commodity: Commodity | None = None


class QuoteQuery(BaseModel):
    kwh: int = Field(ge=0, le=MOST_KWH, description="Consumption in a year.")
    start: Day | None = Field(None, description="Today by default.")
    low_rate_kwh: int | None = Field(None, ge=0, le=MOST_KWH, description="The NT part of `kwh`.")
    meter_kind: MeterKind = MeterKind.CONVENTIONAL
    equipment: list[Equipment] = []
    capacity_kw: Kilowatts | None = None


def _tariffs() -> QuerySet[Tariff]:
    return Tariff.objects.prefetch_related("bonuses")


def _add_price_sheets(tariffs: list[Any], query: PriceDay) -> None:
    catalog, day = Catalog(), query.date or timezone.localdate()
    for tariff in tariffs:
        product = catalog.product(tariff.pk, None)
        tariff.price_sheet = price_sheet(product, catalog.rates, day) if product.prices_on(day) else None


@router.get("/tariffs", **reads(Scope.TARIFFS, Page[TariffOut]))
def list_tariffs(request: Call, query: Query[TariffQuery]) -> Any:
    found = page(request, _tariffs(), query, commodity=query.commodity)
    _add_price_sheets(found["items"], query)
    return found


@router.get("/tariffs/{tariff}", **reads(Scope.TARIFFS, TariffOut, 404))
def get_tariff(request: Call, tariff: Name, query: Query[PriceDay]) -> Any:
    refuse_unknown(request, query)
    found = one(_tariffs(), code=tariff)
    _add_price_sheets([found], query)
    return found


@router.get("/tariffs/{tariff}/quote", **reads(Scope.TARIFFS, QuoteOut, 404))
def get_quote(request: Call, tariff: Name, query: Query[QuoteQuery]) -> Any:
    refuse_unknown(request, query)
    chosen = one(Tariff.objects.all(), code=tariff)
    if exceeded := list(admission.exceeded(chosen, query.kwh, query.capacity_kw)):
        raise Refusal(" ".join(exceeded))
    enquiry = Enquiry(
        start=query.start or timezone.localdate(),
        kwh=query.kwh,
        low_rate_kwh=query.low_rate_kwh,
        metering=Metering(query.meter_kind, frozenset(query.equipment)),
        capacity_kw=query.capacity_kw or Decimal(0),
    )
    result = quote(chosen, enquiry, Catalog(), Supplier.current())
    return {
        "tariff": chosen.code,
        "start": enquiry.start,
        "end": months_from(enquiry.start, 12).end,
        "kwh": enquiry.kwh,
        "net": sum(tax.net for tax in result.taxes),
        "vat": sum(tax.vat for tax in result.taxes),
        "gross": result.year.gross,
        "installment": result.year.installment,
        "installments": result.year.installments,
        "lines": result.lines,
        "taxes": result.taxes,
    }
