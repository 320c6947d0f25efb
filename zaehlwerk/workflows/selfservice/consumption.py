"""A year's consumption by month, each beside the same days of the year before."""

from contextlib import suppress
from dataclasses import dataclass, replace

from zaehlwerk.billing import comparison
from zaehlwerk.billing.calculation.quantity import measure
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import Period, add_months
from zaehlwerk.core.rounding import split
from zaehlwerk.metering.weighting import weight
from zaehlwerk.workflows.selfservice.outlook import Forecaster


@dataclass(frozen=True, slots=True)
class Month:
    days: Period
    kwh: int
    kwh_before: int | None


def months(forecaster: Forecaster) -> list[Month]:
    """Returns the months up to the last reading.

    Between two known states, the contract's weighting spreads the kWh.
    """
    contract, weighting = forecaster.contract, forecaster.contract.day_weighting
    known: list[tuple[Period, int]] = []
    for bill in contract.bills.filter(is_valid=True).order_by("end"):
        parts = bill.period.by_month()
        known += zip(parts, split(bill.kwh, [weight(weighting, part) for part in parts]), strict=True)
    if not contract.is_finished and (days := forecaster.measured):
        with suppress(Obstacle):
            quantity = measure(
                replace(forecaster.facts, period=days), {part.start for part in days.by_month()}
            )
            known += [(part.period, sum(part.kwh.values())) for part in quantity.slices]
    if not known:
        return []
    history, first, last = list(known), known[0][0], known[-1][0].end
    history += comparison.before_first_bill(
        first, forecaster.loader.old_bills(contract), contract.prior_year_kwh
    )
    found = []
    for month in Period(max(first.start, add_months(last.replace(day=1), -11)), last).by_month():
        kwh = sum(used for part, used in known if part.start in month)
        found.append(Month(month, kwh, comparison.against_last_year(month, kwh, weighting, history)[0].kwh))
    return found
