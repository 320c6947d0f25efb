from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.office import on
from zaehlwerk.contracts.notice import Commitment, Notice, next_termination
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Supply

MONTH, QUARTER = Notice(months=1), Notice(months=3)


def agreed(start="2025-01-01", signed=None, notice=MONTH, supply=Supply.SPECIAL, consumer=True, **terms):
    return Commitment(supply, on(signed or start), on(start), consumer, notice, **terms)


def ends(commitment, received):
    return str(next_termination(commitment, on(received)).ends_on)


@pytest.mark.parametrize(
    ("notice", "received", "end"),
    [
        (Notice(weeks=2), "2025-03-01", "2025-03-15"),  # a Saturday moves nothing
        (MONTH, "2025-01-31", "2025-02-28"),
        (MONTH, "2024-01-30", "2024-02-29"),
        (MONTH, "2025-02-28", "2025-03-28"),
    ],
)
def test_notice_ends_on_the_same_weekday_or_date(notice, received, end):
    assert ends(agreed("2023-01-01", notice=notice), received) == end


@given(st.sampled_from([Notice(weeks=6), MONTH, QUARTER]), st.dates(date(2023, 1, 1), date(2025, 12, 31)))
def test_the_last_day_for_notice_is_the_last_that_works(notice, end):
    day = notice.last_day_for(end)

    assert notice.runs_out(day) <= end < notice.runs_out(day + DAY)


def test_grundversorgung_has_two_weeks_whatever_was_agreed():
    assert ends(agreed(supply=Supply.BASIC, first_term_months=12), "2025-03-04") == "2025-03-18"


def test_ersatzversorgung_ends_at_once_and_after_three_months_at_the_latest():
    substitute = agreed("2025-01-15", supply=Supply.SUBSTITUTE)

    assert ends(substitute, "2025-02-01") == "2025-02-01"
    assert ends(substitute, "2025-05-01") == "2025-04-14"


def test_a_consumer_has_a_month_at_most_and_no_fixed_renewal():
    contract = agreed(notice=QUARTER, first_term_months=12, renewal_months=12)
    termination = next_termination(contract, on("2025-06-01"))

    assert (termination.notice, termination.notice_by) == (MONTH, on("2025-11-30"))
    assert ends(contract, "2025-11-30") == "2025-12-31"
    assert ends(contract, "2025-12-01") == "2026-01-01"
    assert next_termination(contract, on("2026-01-01")).term_ends_on is None


def test_five_weeks_are_more_than_a_month():
    assert ends(agreed(notice=Notice(weeks=5)), "2025-03-04") == "2025-04-04"


def test_a_consumer_is_bound_for_two_years_from_signing():
    assert ends(agreed(signed="2024-10-15", first_term_months=24), "2025-06-01") == "2026-10-15"


@pytest.mark.parametrize(
    ("signed", "received", "end"),
    [
        ("2022-02-28", "2022-12-31", "2023-03-31"),
        ("2022-02-28", "2023-01-01", "2024-03-31"),
        ("2022-03-01", "2023-01-01", "2023-03-31"),
        ("2022-03-01", "2023-03-01", "2023-04-01"),
    ],
)
def test_contracts_from_before_march_2022_keep_three_months_and_yearly_renewal(signed, received, end):
    contract = agreed("2022-04-01", signed, Notice(months=6), first_term_months=12, renewal_months=24)

    assert ends(contract, received) == end


def test_a_business_is_held_to_what_it_agreed():
    contract = agreed(notice=Notice(months=6), consumer=False, first_term_months=36, renewal_months=24)
    too_late = next_termination(contract, on("2027-07-01"))

    assert ends(contract, "2027-06-30") == "2027-12-31"
    assert (too_late.term_ends_on, too_late.ends_on) == (on("2027-12-31"), on("2029-12-31"))
