from datetime import date
from decimal import Decimal
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from tests.billing.calculation.builder import facts
from zaehlwerk.billing.calculation.bill import calculate
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import Weighting

WHOLE = Period(date(2023, 7, 1), date(2024, 12, 31))

days = st.sets(st.dates(WHOLE.start, WHOLE.end), max_size=4)
weightings = st.sampled_from(Weighting)


@st.composite
def meters(draw):
    """Rising states from the eve of the whole period to its end; some pass the meter's last digit."""
    value = draw(st.sampled_from([0, 95_000]))
    readings = {WHOLE.start - DAY: value}
    for day in sorted(draw(days) | {WHOLE.end}):
        value += draw(st.integers(0, 5000))
        readings[day] = value
    return readings


def used(readings):
    return readings[WHOLE.end] - readings[WHOLE.start - DAY]


@given(meters(), weightings, days)
def test_slices_add_up_to_the_whole(readings, weighting, price_changes):
    uncut = calculate(facts(WHOLE, readings, weighting))
    cut = calculate(facts(WHOLE, readings, weighting, price_changes))
    parts = cut.quantity.segments

    assert sum(part.period.days for part in parts) == WHOLE.days
    assert sum(part.kwh for part in parts) == uncut.quantity.kwh == used(readings)
    assert all(part.kwh >= 0 for part in parts)
    assert sum(line.net for line in cut.lines) + cut.vat == cut.gross
    assert abs(cut.net - uncut.net) <= Decimal("0.005") * (len(cut.lines) + len(uncut.lines))


@given(meters(), weightings, days, days)
def test_consecutive_bills_leave_no_gap(readings, weighting, first_days, price_changes):
    parts = []
    for period in WHOLE.cut(first_days):
        billed = parts[-1].closing if parts else None
        parts += calculate(facts(period, readings, weighting, price_changes, billed)).quantity.segments

    for earlier, later in pairwise(parts):
        assert earlier.period.end + DAY == later.period.start
        assert earlier.closing == later.opening
    assert sum(part.kwh for part in parts) == used(readings)
