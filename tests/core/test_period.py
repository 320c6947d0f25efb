from datetime import date
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.office import on
from zaehlwerk.core.period import DAY, Period, months_from, year_ending

days = st.dates(date(2023, 1, 1), date(2025, 12, 31))


def period(start, end):
    return Period(on(start), on(end))


def test_both_ends_count():
    assert period("2024-02-29", "2024-02-29").days == 1
    assert period("2024-01-01", "2024-12-31").days == 366


def test_it_cannot_end_before_it_starts():
    with pytest.raises(ValueError, match="before its start"):
        period("2024-01-02", "2024-01-01")


def test_one_shared_day_is_an_overlap():
    january = period("2024-01-01", "2024-01-31")

    assert january.overlap(period("2024-01-31", "2024-02-29")) == period("2024-01-31", "2024-01-31")
    assert january.overlap(period("2024-02-01", "2024-02-29")) is None


def test_months_and_years():
    winter = period("2023-12-31", "2024-03-01")

    assert [part.days for part in winter.by_month()] == [1, 31, 29, 1]
    assert [part.days for part in winter.by_year()] == [1, 61]


@given(days, days, st.lists(days))
def test_parts_cover_each_day_once(one, other, cuts):
    whole = Period(min(one, other), max(one, other))
    parts = whole.cut(cuts)

    assert {part.start for part in parts} == {whole.start, *(day for day in cuts if day in whole)}
    assert all(earlier.end + DAY == later.start for earlier, later in pairwise(parts))
    assert parts[-1].end == whole.end


@pytest.mark.parametrize(
    ("start", "months", "end"),
    [
        ("2025-01-01", 12, "2025-12-31"),
        ("2025-01-28", 1, "2025-02-27"),
        ("2025-01-31", 1, "2025-02-28"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2023-03-01", 12, "2024-02-29"),
    ],
)
def test_a_term_of_months_counts_its_first_day(start, months, end):
    assert months_from(on(start), months) == period(start, end)


@pytest.mark.parametrize(
    ("start", "end"),
    [("2023-03-01", "2024-02-28"), ("2023-03-01", "2024-02-29"), ("2024-03-01", "2025-02-28")],
)
def test_the_year_that_ends_around_a_leap_day(start, end):
    assert year_ending(on(end)) == period(start, end)
