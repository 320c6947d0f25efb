from decimal import Decimal

import pytest

from tests.accounting.months import close_until, owed, vat
from tests.office import on
from zaehlwerk.accounting.models import EarlierClosing
from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry


@pytest.fixture
def paid_ahead(office):
    """Twelve Abschläge of 119 EUR, each with 19 EUR of VAT, are paid on 4 January."""
    office.contract("A", "2024-01-01", "2024-12-31", Abschlag=119, Jahresverbrauch=3500)
    office.pay("A", "2024-01-04", 1428, "Abschläge ganzes Jahr")
    office.night("2024-01-11", only="installments")
    return Entry.objects.get(kind=EntryKind.PAYMENT)


def test_money_paid_ahead_is_taxed_once_on_receipt(office, paid_ahead):
    assert vat("2024-01") == {"Erhaltene Abschläge": ("1200.00", "228.00")}

    office.night("2024-02-10", only="installments")
    # All further nights are missed, so the bill's night raises the other ten Abschläge.
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-05", only="billing")

    # The bill for 3,500 kWh has 263.57 EUR of VAT.
    assert owed("2024-01", "2024-02", "2024-03", "2024-12", "2025-01") == [
        "228.00", "0.00", "0.00", "35.57", "0.00",
    ]  # fmt: skip


def test_a_return_takes_the_vat_back_in_the_month_in_which_the_bank_booked_it(paid_ahead):
    books = Books([paid_ahead.contract_id], on("2024-03-04"))
    books.reverse([paid_ahead], EntryKind.RETURN, "Zurückgekommen", date=on("2024-02-28"))
    books.save()

    assert owed("2024-01", "2024-02", "2024-03") == ["228.00", "-228.00", "0.00"]


def test_moving_it_to_another_account_changes_no_vat(office, paid_ahead):
    other = office.contract("B", "2024-02-01", "2025-01-31", Abschlag=119)
    manual_postings.transfer(paid_ahead.contract, other, Decimal(595), "Irrtum", on("2024-02-02"))

    assert owed("2024-01", "2024-02") == ["228.00", "0.00"]


def test_after_the_final_bill_nothing_is_paid_ahead(office, paid_ahead):
    Contract.objects.update(supply_end=on("2024-01-31"))
    office.read("A", "2024-01-31", 1300)
    office.night("2024-02-02", only="billing")
    office.pay("A", "2024-02-05", 119)

    # 300 kWh at 36.18 ct, and 31/366 of 107.02 and 13.91 EUR, are 118.78 EUR net.
    assert owed("2024-01", "2024-02") == ["22.57", "0.00"]


def test_it_is_taxed_at_the_rate_of_its_receipt_until_an_installment_has_another(office):
    gas = {"Tarif": "gas-online", "Zustandszahl": 1, "Brennwertbezirk": "Nord"}
    office.contract("G", "2024-03-20", "2025-03-19", Abschlag="127,33", **gas)
    office.pay("G", "2024-03-25", "127,33")
    office.night("2024-04-10", only="installments")

    # 127.33 EUR hold 8.33 EUR at 7 % and 20.33 EUR at 19 %.
    assert owed("2024-03", "2024-04") == ["8.33", "12.00"]


def test_months_closed_before_the_upgrade_stay_and_the_next_takes_up_the_rest(office, paid_ahead):
    EarlierClosing.objects.create(last_day=on("2024-01-31"))
    close_until("2024-01")
    office.night("2024-02-10", only="installments")

    assert owed("2024-01", "2024-02", "2024-03") == ["19.00", "209.00", "0.00"]
