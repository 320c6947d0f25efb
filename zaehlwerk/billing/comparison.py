"""The two consumption graphics (§ 40(2) Nr. 7 and 8 EnWG)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from zaehlwerk.core import german
from zaehlwerk.core.period import DAY, Period, year_before, year_ending
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import Weighting
from zaehlwerk.metering.weighting import weight


@dataclass(frozen=True, slots=True)
class Bar:
    label: str
    kwh: int | None
    own: bool = False


def against_last_year(
    period: Period, kwh: int, weighting: Weighting, history: Sequence[tuple[Period, int]]
) -> tuple[Bar, Bar]:
    """Returns the bars of this period and of the same days a year before.

    Where the `history` of earlier use covers only part of the days, it is scaled up by weight.
    """
    start = year_before(period.start)
    before = Period(start, max(start, year_before(period.end + DAY) - DAY))
    used, covered = Fraction(0), 0
    for known, known_kwh in history:
        if part := known.overlap(before):
            covered += weight(weighting, part)
            used += Fraction(known_kwh * weight(weighting, part), weight(weighting, known))
    earlier = whole(used * weight(weighting, before) / covered) if covered else None
    scaled = " (hochgerechnet)" if 0 < covered < weight(weighting, before) else ""
    return Bar(_label(before) + scaled, earlier), Bar(_label(period), kwh, own=True)


def year_before_first_bill(first: Period, kwh: int) -> tuple[Period, int]:
    return year_ending(first.start - DAY), kwh


def before_first_bill(
    first: Period, old_bills: Sequence[tuple[Period, int]], prior_year_kwh: int | None
) -> list[tuple[Period, int]]:
    """Returns the use before our first period: by the old system's bills, or else by one figure."""
    if earlier := [(period, kwh) for period, kwh in old_bills if period.end < first.start]:
        return earlier
    return [] if prior_year_kwh is None else [year_before_first_bill(first, prior_year_kwh)]


def against_groups(annual_kwh: int, groups: Sequence[Bar]) -> list[Bar]:
    return sorted([*groups, Bar("Ihr Jahresverbrauch", annual_kwh, own=True)], key=lambda bar: bar.kwh or 0)


def _label(period: Period) -> str:
    return f"{german.day(period.start)} – {german.day(period.end)}"
