import csv
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from tests import public
from tests.accounting.months import journal, vat
from tests.clerk import text
from tests.office import on
from zaehlwerk.accounting import datev
from zaehlwerk.accounting.closing import close_month
from zaehlwerk.accounting.journal import Posting, Topic
from zaehlwerk.accounting.models import Account, Client, Purpose
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.models import Supplier
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.models import ClosedMonth, Entry

NOW = datetime(2025, 6, 1, tzinfo=UTC)


def rows(closed):
    return list(csv.reader(closed.file.read().decode("cp1252").splitlines(), delimiter=";"))


@pytest.fixture
def year_end(office):
    """Of three Abschläge of 119 EUR the first is paid; the bill for 3,500 kWh comes to 1,650.80 EUR."""
    Client.objects.create(adviser_number=29098, number=55003)
    Supplier.objects.update(grace_days=365)
    office.contract("A", "2024-01-01", "2024-12-31", "2024-10-01", Abschlag=119, Jahresverbrauch=3500)
    office.night("2024-10-10")
    office.pay("A", "2024-10-15", 119)
    office.night("2024-11-10")
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-02")


def test_vat_is_owed_on_installments_when_received_and_reversed_in_the_bill(office, year_end):
    office.pay("A", "2025-02-03", 119, "Abschlag November")
    manual_postings.give_up(
        Entry.objects.get(text="Abschlag Dezember 2024"), None, "Insolvenz", on("2025-03-03"), waive=False
    )

    assert vat("2024-10") == {"Erhaltene Abschläge": ("100.00", "19.00")}
    assert vat("2024-11") == {}
    assert vat("2024-12") == {
        "Rechnungen und Stornos": ("1387.23", "263.57"),
        "In Rechnungen abgezogene Abschläge": ("-100.00", "-19.00"),
    }
    assert vat("2025-01") == {}, "the bill was made in January, for a period that ended in December"
    assert vat("2025-02") == {}, "the bill has taxed this Abschlag already"
    assert vat("2025-03") == {"Ausbuchungen": ("-100.00", "-19.00")}


def test_the_datev_files_add_up_to_the_ledger(office, year_end):
    manual_postings.take_cash(Entry.objects.first().contract_id, Decimal(50), "", on("2025-01-03"))
    files = [
        rows(close_month(on(f"{month}-01"), NOW)) for month in ("2024-10", "2024-11", "2024-12", "2025-01")
    ]

    header = files[-1][0]
    assert (header[:5], len(header)) == (["EXTF", "700", "21", "Buchungsstapel", "13"], 31)
    assert header[10:16] == ["29098", "55003", "20250101", "4", "20250101", "20250131"]
    assert {len(row) for file in files for row in file[1:]} == {125}
    credited = sum_by(
        (row[7], Decimal(row[0].replace(",", ".")) * (1 if row[1] == "S" else -1))
        for file in files
        for row in file[2:]
    )
    assert credited == {
        "1360": -119,
        "1000": -50,
        "1718": 0,
        "8400": Decimal("1387.23"),
        "1776": Decimal("263.57"),
    }
    assert sum(credited.values()) == Decimal(office.account("A")["balance"])


def test_a_payment_for_a_closed_month_counts_for_the_next(office, year_end):
    for month in ("2024-10", "2024-11"):
        close_month(on(f"{month}-01"), NOW)
    office.load("payments", [{"Vertragskonto": "A", "Datum": "2024-11-15", "Betrag": 119}], "2025-01-03")
    office.pay("A", "2024-11-16", "1412,80")

    assert vat("2024-11") == {}
    assert journal("2024-12").postings[0] == (
        Posting(on("2024-12-01"), Topic.MONEY, Purpose.BANK, 0),
        Decimal("-1531.80"),
    )


def test_months_close_in_order_once_over_and_with_all_their_accounts(year_end, clerk):
    with pytest.raises(Refusal, match="Als Nächstes ist Oktober 2024"):
        close_month(on("2024-11-01"), NOW)
    with pytest.raises(Refusal, match="noch nicht vorbei"):
        close_month(on("2024-10-01"), datetime(2024, 10, 31, tzinfo=UTC))
    Account.objects.filter(number=1718).delete()
    assert "fehlt „Erhaltene Abschläge“ zu 19 %" in text(clerk.post("backoffice:month"))

    Account.objects.create(purpose="advances", vat_rate=19, number=3272)
    assert "Der Oktober 2024 ist abgeschlossen" in text(clerk.post("backoffice:month"))
    assert b";3272;" in clerk.get("backoffice:datev_file", ClosedMonth.objects.get().pk).getvalue()


def test_the_columns_are_those_of_a_real_file():
    assert (
        public.content("datev/EXTF_Buchungsstapel_v13.csv").decode().splitlines()[1].split(";")
        == datev.COLUMNS
    )
