"""A tariff's prices on one day: gross, itemised, and with the Versorgeranteil (§ 2(3) GVV)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import LevyMode, PriceUnit, RegisterName
from zaehlwerk.tariffs.prices import FeeRule, Metering, PriceRule, Product
from zaehlwerk.tariffs.rates import LEVIES, RateTable

# The plainest installation stands for all in the breakdown.
PLAIN = Metering()


@dataclass(frozen=True, slots=True)
class ListedPrice:
    name: str
    condition: str
    unit: PriceUnit
    net: Decimal
    gross: Decimal


@dataclass(frozen=True, slots=True)
class Breakdown:
    """One total price and what it consists of."""

    condition: str
    unit: PriceUnit
    net: Decimal
    gross: Decimal
    parts: tuple[PriceRule, ...]
    supplier_share: Decimal


@dataclass(frozen=True, slots=True)
class PriceSheet:
    product: str
    valid_from: date
    as_of: date
    vat_rate: Decimal
    prices: tuple[ListedPrice, ...]
    breakdowns: tuple[Breakdown, ...]
    provisional: tuple[str, ...]
    """Charges whose rate for that day is not yet known."""


def levies_in_force(product: Product, rates: RateTable, day: date) -> list[PriceRule]:
    included = product.levies is LevyMode.INCLUDED
    return [
        PriceRule(code.label, PriceUnit.PER_KWH, net, included)
        for code in LEVIES[product.commodity]
        if (net := rates.levy(code, day))
    ]


def levies_on_top(product: Product, rates: RateTable, day: date) -> list[PriceRule]:
    return levies_in_force(product, rates, day) if product.levies is LevyMode.ON_TOP else []


def with_vat(net: Decimal, percent: Decimal) -> Decimal:
    return rounded(net * (100 + percent) / 100)


@dataclass(frozen=True, slots=True)
class ListedFee:
    name: str
    taxed: bool
    net: Decimal
    gross: Decimal


def fee_list(fees: Iterable[FeeRule], rates: RateTable, day: date) -> list[ListedFee]:
    return [
        ListedFee(
            fee.name,
            fee.taxed,
            fee.net,
            with_vat(fee.net, rates.standard_vat(day) if fee.taxed else Decimal(0)),
        )
        for fee in fees
    ]


def price_sheet(product: Product, rates: RateTable, day: date) -> PriceSheet:
    price_list = product.prices_on(day)
    if price_list is None:
        raise Refusal(f"Der Tarif „{product.name}“ hat für den {german.day(day)} keine Preise.")
    vat, levies = rates.vat(product.commodity, day), levies_in_force(product, rates, day)
    return PriceSheet(
        product=product.name,
        valid_from=price_list.valid_from,
        as_of=day,
        vat_rate=vat,
        prices=tuple(
            ListedPrice(rule.name, condition_text(rule), rule.unit, rule.net, with_vat(rule.net, vat))
            for rule in (*price_list.prices, *levies)
            if not rule.included
        ),
        breakdowns=(
            *_breakdowns(PriceUnit.PER_KWH, price_list.prices, levies, vat),
            *_breakdowns(PriceUnit.PER_YEAR, price_list.prices, [], vat),
        ),
        provisional=tuple(
            code.label for code in LEVIES[product.commodity] if rates.is_provisional(code, day)
        ),
    )


def _breakdowns(
    unit: PriceUnit, prices: Sequence[PriceRule], levies: list[PriceRule], vat: Decimal
) -> list[Breakdown]:
    rules = [
        rule
        for rule in prices
        if rule.unit is unit and rule.meter in (None, PLAIN.kind) and not rule.equipment
    ]
    edges = {rule.from_kwh or 0 for rule in rules} | {
        rule.to_kwh + 1 for rule in rules if rule.to_kwh is not None
    }
    starts = sorted(edges | {0})
    registers: list[RegisterName | None] = list(
        dict.fromkeys(rule.register for rule in rules if rule.register)
    )
    found = []
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        for register in registers or [None]:
            holding = [
                rule for rule in rules if rule.holds(PLAIN, start) and rule.register in (None, register)
            ]
            if not any(not rule.included for rule in holding):
                continue
            net = sum((rule.net for rule in (*holding, *levies) if not rule.included), Decimal(0))
            parts = (*levies, *(rule for rule in holding if rule.included))
            case = PriceRule(
                "", unit, net, register=register, from_kwh=start, to_kwh=following and following - 1
            )
            share = net - sum(part.net for part in parts)
            found.append(Breakdown(condition_text(case), unit, net, with_vat(net, vat), parts, share))
    return found


def condition_text(rule: PriceRule) -> str:
    """Says when a price holds. It is empty for one that always does."""
    band = [
        f"ab {german.number(rule.from_kwh)}" if rule.from_kwh else "",
        f"bis {german.number(rule.to_kwh)}" if rule.to_kwh is not None else "",
    ]
    parts = [
        f"Zählwerk {rule.register}" if rule.register else "",
        rule.meter.label if rule.meter else "",
        "falls vorhanden" if rule.equipment else "",
        " ".join([*filter(None, band), "kWh/Jahr"]) if any(band) else "",
        f"je kW über {german.number(rule.above_kw)} kW" if rule.above_kw else "",
    ]
    return ", ".join(filter(None, parts))
