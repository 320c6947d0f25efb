from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zaehlwerk.core.rounding import rounded, split, vat_on, vat_within, whole


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Decimal("0.125"), "0.13"),
        (Decimal("-0.125"), "-0.13"),
        (Decimal("-0.004"), "0.00"),
        (Fraction(1, 200) - Fraction(1, 10**40), "0.00"),
        (Fraction(2, 3), "0.67"),
        (7, "7.00"),
    ],
)
def test_half_goes_away_from_zero(value, expected):
    assert str(rounded(value)) == expected


def test_whole_numbers_do_not_prefer_the_even_one():
    assert [whole(Fraction(halves, 2)) for halves in (1, 3, 5, -5)] == [1, 2, 3, -3]


def test_vat_on_a_net_and_within_a_gross_amount():
    assert vat_on(Decimal("1.50"), Decimal(19)) == Decimal("0.29")
    assert vat_within(Decimal(100), Decimal(19)) == Decimal("15.97")


def test_a_credit_is_split_by_weights_that_are_credits_too():
    assert split(-5, [-1, -1]) == [-3, -2]


@given(st.integers(0, 10**6), st.lists(st.integers(0, 10**9), min_size=1, max_size=8).filter(any))
def test_a_split_adds_up_and_each_part_is_within_one_of_its_share(total, weights):
    parts = split(total, weights)

    assert sum(parts) == total
    for part, weight in zip(parts, weights, strict=True):
        assert abs(part - Fraction(total * weight, sum(weights))) < 1
