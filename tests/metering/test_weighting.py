from fractions import Fraction

import pytest

from tests.office import on
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Weighting
from zaehlwerk.metering.weighting import weight


def of(weighting, start, end=None):
    return weight(weighting, Period(on(start), on(end or start)))


@pytest.mark.parametrize(
    ("day", "like"),
    [
        ("2025-12-24", "2025-12-06"),  # a Saturday
        ("2025-12-31", "2025-12-06"),
        ("2023-12-24", "2023-12-03"),  # a Sunday stays one
        ("2025-12-25", "2025-12-07"),
        ("2026-10-03", "2026-10-04"),  # a holiday on a Saturday
        ("2025-10-31", "2025-10-30"),  # a holiday in some Länder only
    ],
)
def test_day_types(day, like):
    assert of(Weighting.G25, day) == of(Weighting.G25, like)


def test_h25_is_dynamised_by_the_day_of_the_year():
    ratio = of(Weighting.H25, "2025-01-01") / of(Weighting.H25, "2025-07-01")

    assert ratio == pytest.approx(3605.654424 / 2320.527229)


@pytest.mark.parametrize("last", ["2024-02-29", "2025-02-28"])
def test_february_has_its_degree_days_however_long_it_is(last):
    year = of(Weighting.DEGREE_DAYS, "2024-07-01", "2025-06-30")

    assert Fraction(of(Weighting.DEGREE_DAYS, last[:8] + "01", last), year) == Fraction(150, 1000)
