import pytest

from tests.office import on
from zaehlwerk.core.workdays import add_workdays, earliest_due, is_workday


@pytest.mark.parametrize(
    ("day", "land", "expected"),
    [
        ("2025-11-19", "SN", False),  # Buß- und Bettag
        ("2025-11-19", "BY", True),
        ("2025-01-06", "BY", False),
        ("2025-01-06", "SN", True),
        ("2025-12-24", "SN", True),
        ("2025-11-22", "SN", False),  # a Saturday
    ],
)
def test_werktage_are_weekdays_without_the_holidays_of_the_land(day, land, expected):
    assert is_workday(on(day), land) is expected


def test_counting_skips_easter_and_new_year():
    assert add_workdays(on("2025-04-16"), 4, "SN") == on("2025-04-24")
    assert add_workdays(on("2025-12-31"), 1, "SN") == on("2026-01-02")


@pytest.mark.parametrize(("received", "due"), [("2025-03-04", "2025-03-18"), ("2025-04-04", "2025-04-22")])
def test_a_demand_is_due_after_two_weeks_on_a_werktag(received, due):
    assert earliest_due(on(received), "SN") == on(due)
