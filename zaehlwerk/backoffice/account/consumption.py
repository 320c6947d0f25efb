from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from zaehlwerk.backoffice.charts import Bar, Chart, chart
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import split
from zaehlwerk.core.vocabulary import Weighting
from zaehlwerk.metering.weighting import weight
from zaehlwerk.takeovers.models import OldBill


class _Part(NamedTuple):
    """The share of a bill that lies in one year."""

    days: Period
    kwh: int
    is_estimated: bool


def consumption(contract: Contract, newest_first: Sequence[Bill], old_bills: Sequence[OldBill] = ()) -> Chart:
    """Shows the billed kWh by calendar year, and after them what is expected."""
    own = [bill for bill in newest_first if bill.is_valid]
    # In a parallel run, both systems have billed the same days.
    first_day = min((bill.start for bill in own), default=date.max)
    billed: list[Bill | OldBill] = [*own, *(bill for bill in old_bills if bill.end < first_day)]
    parts = (part for bill in billed for part in _by_year(bill, contract.day_weighting))
    years = [
        (_label(year, same), sum(part.kwh for part in same))
        for year, same in sorted(grouped(parts, lambda part: part.days.start.year).items())
    ]
    if contract.prior_year_kwh is not None and not old_bills:
        years.insert(0, ("Das Jahr davor", contract.prior_year_kwh))
    if not contract.is_finished:
        years.append(("Erwartet im Jahr", contract.expected_kwh))
    return chart(
        "Verbrauch nach Jahren", (Bar(label, kwh, f"{german.number(kwh)} kWh") for label, kwh in years)
    )


def _by_year(bill: Bill | OldBill, weighting: Weighting) -> list[_Part]:
    years = bill.period.cut([date(year + 1, 1, 1) for year in range(bill.start.year, bill.end.year)])
    shares = split(bill.kwh, [weight(weighting, days) for days in years])
    is_estimated = isinstance(bill, Bill) and bill.estimated
    return [_Part(days, kwh, is_estimated) for days, kwh in zip(years, shares, strict=True)]


def _label(year: int, parts: list[_Part]) -> str:
    first, last = min(part.days.start for part in parts), max(part.days.end for part in parts)
    label = str(year)
    if first > date(year, 1, 1):
        label += f" ab {first:%d.%m.}"
    if last < date(year, 12, 31):
        label += f" bis {last:%d.%m.}"
    return f"{label}, geschätzt" if any(part.is_estimated for part in parts) else label
