from decimal import Decimal

import pytest

from tests.office import on
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.rates import RateCode


@pytest.fixture
def rates(db):
    return load_rates()


@pytest.mark.parametrize(
    ("day", "electricity", "gas"),
    [
        ("2020-06-30", 19, 19),
        ("2020-07-01", 16, 16),
        ("2021-01-01", 19, 19),
        ("2022-10-01", 19, 7),
        ("2024-03-31", 19, 7),
        ("2024-04-01", 19, 19),
    ],
)
def test_vat(rates, day, electricity, gas):
    assert rates.vat(Commodity.ELECTRICITY, on(day)) == electricity
    assert rates.vat(Commodity.GAS, on(day)) == gas


def test_the_co2_price_in_cents_for_each_billed_kwh(rates):
    cents = [str(rates.levy(RateCode.CO2_PRICE, on(f"{year}-01-01"))) for year in range(2021, 2027)]

    assert cents == ["0.4551", "0.5461", "0.5442", "0.8163", "0.9977", "1.0884"]


def test_a_new_emission_factor_is_a_change_of_the_co2_cost(rates):
    winter = Period(on("2022-12-01"), on("2023-01-31"))

    assert rates.changes([RateCode.CO2_PRICE], winter) == {on("2023-01-01")}


def test_a_yearly_levy_is_unknown_after_its_year_but_keeps_its_last_value(rates):
    assert rates.first_unknown(RateCode.KWKG, Period(on("2019-01-01"), on("2026-12-31"))) is None
    assert rates.first_unknown(RateCode.KWKG, Period(on("2026-06-01"), on("2099-01-01"))) == on("2027-01-01")
    assert rates.first_unknown(RateCode.KWKG, Period(on("2018-12-31"), on("2019-06-30"))) == on("2018-12-31")
    assert rates.value(RateCode.KWKG, on("2027-01-01")) == Decimal("0.446")
