import pytest

from tests.office import on
from zaehlwerk.contracts.cycle import bill_kind, following_cutoff, time_to_bill


@pytest.mark.parametrize(
    ("cutoff", "months", "following"),
    [
        ("2025-03-14", 12, "2026-03-14"),
        ("2023-02-28", 12, "2024-02-29"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2025-06-30", 6, "2025-12-31"),
        ("2025-11-30", 3, "2026-02-28"),
        ("2025-02-28", 1, "2025-03-31"),
    ],
)
def test_the_next_stichtag_keeps_to_the_end_of_the_month(cutoff, months, following):
    assert following_cutoff(on(cutoff), months) == on(following)


@pytest.mark.parametrize("supply_start", ["2025-01-01", "2019-03-15"])
def test_one_quarterly_bill_a_year_is_the_free_annual_one(supply_start):
    ends = ["2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31", "2026-03-31"]

    kinds = [bill_kind(on(end), 3, on(supply_start), None) for end in ends]

    assert kinds == ["interim", "interim", "interim", "annual", "interim"]


def test_the_end_of_supply_makes_a_final_bill():
    assert bill_kind(on("2025-03-31"), 3, on("2025-01-01"), on("2025-03-31")) == "final"


def test_monthly_bills_are_owed_in_three_weeks_and_all_others_in_six():
    assert time_to_bill(1, final=False).days == 21
    assert time_to_bill(1, final=True).days == time_to_bill(3, final=False).days == 42
