"""What the kWh cost that another system billed on an estimate that was too high."""

from collections.abc import Mapping

from zaehlwerk.billing.calculation.facts import Pricing, Slice
from zaehlwerk.billing.calculation.lines import Line, charged_lines, price_cuts
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import split
from zaehlwerk.core.vocabulary import RegisterName
from zaehlwerk.metering.weighting import weight
from zaehlwerk.tariffs.prices import Metering


def overbilled_lines(
    pricing: Pricing, period: Period, kwh: Mapping[RegisterName, int], metering: Metering, annual_kwh: int
) -> list[Line]:
    """Spreads the kWh over the estimated days, and returns their energy prices and levies, all positive."""
    parts = period.cut(price_cuts(pricing, period))
    weights = [weight(pricing.weighting, part) for part in parts]
    by_part = {name: split(total, weights) for name, total in kwh.items()}
    slices = [Slice(part, metering, {name: by_part[name][n] for name in kwh}) for n, part in enumerate(parts)]
    return [line for line in charged_lines(pricing, slices, annual_kwh) if line.kwh]
