"""The published figures are those noted in cases/supplier.toml."""

from decimal import Decimal

import pytest

from tests.office import on
from zaehlwerk.core.errors import Refusal
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.price_sheet import price_sheet

pytestmark = pytest.mark.usefixtures("office")


def sheet(code, day):
    catalog = Catalog()
    return price_sheet(catalog.product(Tariff.objects.get(code=code).pk, None), catalog.rates, on(day))


def gross(prices):
    return [str(price.gross) for price in prices]


def test_the_published_prices_and_versorgeranteil_of_strom_basis():
    basis = sheet("strom-basis", "2024-01-01")

    assert gross(basis.prices[:2]) == ["43.05", "127.35"]
    assert [each.supplier_share for each in basis.breakdowns] == [Decimal("24.616"), Decimal("32.02")]


def test_the_published_prices_of_the_heating_tariff():
    assert gross(sheet("strom-waerme", "2019-01-01").prices) == ["21.73", "17.84", "61.63", "35.84"]


def test_the_published_prices_of_each_gas_stufe():
    stufen = sheet("gas-basis", "2019-01-01").breakdowns

    assert gross(stufen) == ["10.42", "7.57", "6.85", "42.84", "85.68", "157.08"]
    assert stufen[1].condition == "ab 1.501 bis 10.000 kWh/Jahr"


def test_levies_on_top_are_in_the_total_price_and_not_in_the_versorgeranteil():
    energy = sheet("strom-natur", "2024-01-01").breakdowns[0]

    assert energy.net == Decimal("29.536")  # 25.912 + 2.05 + 0.275 + 0.643 + 0.656
    assert energy.supplier_share == Decimal("18.642")  # 25.912 - 1.32 - 5.95


def test_levies_that_are_not_yet_known_are_named():
    assert sheet("strom-basis", "2026-12-31").provisional == ()
    assert "KWKG-Umlage" in sheet("strom-basis", "2027-01-01").provisional


def test_there_is_no_sheet_before_the_first_prices():
    with pytest.raises(Refusal, match="keine Preise"):
        sheet("strom-basis", "2018-12-31")
