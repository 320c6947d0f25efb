from decimal import Decimal

import pytest

from zaehlwerk.payments.bank.purposes import account_numbers
from zaehlwerk.payments.bank.splits import lists_unknown_account, split

ACCOUNTS = {"20010001": 1, "20010002": 2, "20010003": 3}


def contracts_in(text):
    return {ACCOUNTS[number] for number in account_numbers(text, ACCOUNTS)}


def shares(purpose, total):
    return {part.contract_id: part.amount for part in split(purpose, Decimal(total), contracts_in)}


@pytest.mark.parametrize(
    "purpose",
    [
        "20010001 85,00 20010002 90,00",
        "VK 20010001: 85,00 EUR, VK 20010002: 90,00 EUR",
        "85,00 EUR VK 20010001 / 90,00 EUR VK 20010002",
        "20010001 85.00;20010002 90.00",
        "20010001/85,00/20010002/90,00",
        "20010001 85,00,20010002 90,00",
        "20010001 85 EUR 20010002 90€",
        "20010001 EUR 85 20010002 EUR 90",
        "20010001 EUR 85,00 20010002 EUR 90,00",
        "20010001=85 20010002=90",
        "20010001 85 20010002 90",
        "20010001 85,- und 20010002 90,--",
        "Summe 175,00 vom 15.01.2026: 20010001 Abschlag 01.2026 85,00 20010002 Ringweg 12 90,00",
        "20010002 Probe 90,00 20010001 Beispiel 85,00 gesamt 175,00",
    ],
)
def test_accounts_with_amounts_that_add_up(purpose):
    assert shares(purpose, 175) == {1: 85, 2: 90}


def test_thousands_and_one_amount_for_each():
    assert shares("20010001 1.085,50 20010002 90,00 20010003 0,5", 1176) == {
        1: Decimal("1085.50"),
        2: 90,
        3: Decimal("0.50"),
    }
    assert shares("20010001, 20010002 je 87,50", 175) == {1: Decimal("87.50"), 2: Decimal("87.50")}


@pytest.mark.parametrize(
    "purpose",
    [
        "20010001 85,00 20010002 90,01",
        "20010001 20010002 85,00 90,00",
        "20010001 85,00 20010002",
        "20010001 85,00 20010002 90,00 20010003",
        "20010001 45,00 20010009 40,00 20010002 90,00",
        "85,00 20010001 90,00 20010002 85,00",
        "20010001 175,00 20010002 0,00",
    ],
)
def test_nothing_is_split_on_a_guess(purpose):
    assert shares(purpose, 175) == {}


@pytest.mark.parametrize(
    ("purpose", "is_suspect"),
    [("20010001 85,00 2001002 90,00", True), ("20010001 Abschlag 2026 85,00 Mahnkosten 90,00", False)],
)
def test_a_list_with_a_mistyped_account(purpose, is_suspect):
    assert lists_unknown_account(purpose, Decimal(175), contracts_in) == is_suspect
