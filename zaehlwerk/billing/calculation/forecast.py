"""What the coming year will cost, and the Abschlag that follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import Pricing, Slice
from zaehlwerk.billing.calculation.lines import Line, charged_lines, price_cuts, taxes
from zaehlwerk.billing.calculation.quantity import Quantity
from zaehlwerk.core.period import months_from
from zaehlwerk.core.rounding import ZERO, rounded, split
from zaehlwerk.core.vocabulary import RegisterName
from zaehlwerk.metering.weighting import weight
from zaehlwerk.tariffs.prices import Metering


@dataclass(frozen=True, slots=True)
class Forecast:
    annual_kwh: int
    gross: Decimal
    installments: int
    installment: Decimal


def forecast(
    pricing: Pricing, start: date, annual_kwh: int, metering: Metering, registers: Mapping[RegisterName, int]
) -> Forecast:
    return forecast_from(year_lines(pricing, start, annual_kwh, metering, registers), pricing, annual_kwh)


def forecast_like(quantity: Quantity, pricing: Pricing, start: date, annual_kwh: int) -> Forecast:
    """Forecasts a year with the meter that this quantity ended on, and with its registers' shares."""
    last, used = quantity.slices[-1], quantity.kwh_by_register
    return forecast(pricing, start, annual_kwh, last.metering, {name: used[name] for name in last.kwh})


def year_lines(
    pricing: Pricing, start: date, annual_kwh: int, metering: Metering, registers: Mapping[RegisterName, int]
) -> list[Line]:
    """Returns the priced lines of the twelve months from `start`.

    `registers` holds each register's share of the consumption; with none at all they count alike.
    """
    year = months_from(start, 12)
    periods = year.cut(price_cuts(pricing, year))
    shares = list(registers.values()) if any(registers.values()) else [1] * len(registers)
    by_period = split(annual_kwh, [weight(pricing.weighting, period) for period in periods])
    slices = [
        Slice(period, metering, dict(zip(registers, split(kwh, shares), strict=True)))
        for period, kwh in zip(periods, by_period, strict=True)
    ]
    return charged_lines(pricing, slices, annual_kwh)


def forecast_from(lines: list[Line], pricing: Pricing, annual_kwh: int) -> Forecast:
    gross = sum((tax.net + tax.vat for tax in taxes(lines)), ZERO)
    count = pricing.product.installments
    return Forecast(annual_kwh, gross, count, rounded(gross / count, 0) + ZERO)
