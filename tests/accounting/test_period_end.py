"""A bill counts for the month in which its period ends."""

from decimal import Decimal

import pytest

from tests.accounting.months import NOW, close_until, datev_rows, journal, owed
from tests.clerk import text
from tests.office import on
from zaehlwerk.accounting import datev
from zaehlwerk.accounting.models import Account, Client, EarlierClosing
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill
from zaehlwerk.core.errors import Refusal
from zaehlwerk.metering.models import Reading

AMOUNT, OTHER_ACCOUNT = "Umsatz (ohne Soll/Haben-Kz)", "Gegenkonto (ohne BU-Schlüssel)"


@pytest.fixture
def year_over(office):
    """One Abschlag with 19 EUR of VAT is paid. The bill will be 1,387.23 EUR net and 263.57 EUR of VAT."""
    Client.objects.create(adviser_number=29098, number=55003)
    office.contract("A", "2024-01-01", "2024-12-31", "2024-12-01", Abschlag=119, Jahresverbrauch=3500)
    office.night("2024-12-10", only="installments")
    office.pay("A", "2024-12-15", 119)
    office.read("A", "2024-12-31", 4500)


def revenue(month):
    [row] = [row for row in datev_rows(month) if row[OTHER_ACCOUNT] == "8400"]
    return row


def dates(row):
    return row["Belegdatum"], row["Leistungsdatum"], row["Datum Zuord. Steuerperiode"]


def correct_reading(office, value, day):
    Reading.objects.filter(date=on("2024-12-31")).update(value=value)
    correction = corrections.propose(Bill.objects.all(), "Verlesen", on(day), traceable=True)
    office.night(day, only="contracts")
    corrections.release(correction)
    office.night(day, only="contracts")
    assert Bill.objects.count() == 3


def test_a_bill_made_in_january_goes_into_december(office, year_over):
    office.night("2025-01-05", only="billing")
    close_until("2024-12")

    assert owed("2024-12", "2025-01") == ["263.57", "0.00"]
    assert dates(revenue("2024-12")) == ("3112", "31122024", "31122024")


def test_a_closed_month_stays_and_the_late_bill_keeps_its_leistungsdatum(office, year_over):
    close_until("2024-12")
    before = journal("2024-12").postings
    office.night("2025-02-05", only="billing")
    close_until("2025-01")

    assert journal("2024-12").postings == before
    assert owed("2024-12", "2025-01", "2025-02") == ["19.00", "244.57", "0.00"]
    assert dates(revenue("2025-01")) == ("0101", "31122024", "01012025")


@pytest.mark.parametrize(
    ("closed", "expected"), [(False, ["256.70", "0.00", "0.00"]), (True, ["263.57", "-6.87", "0.00"])]
)
def test_a_storno_and_its_new_bill_count_for_one_month(office, year_over, closed, expected):
    office.night("2025-01-05", only="billing")
    if closed:
        close_until("2024-12")
    # 100 kWh less at 36.18 ct leave 1,351.05 EUR net.
    correct_reading(office, 4400, "2025-02-10")

    assert owed("2024-12", "2025-01", "2025-02") == expected


def test_closing_warns_of_a_period_without_a_bill(office, year_over, clerk):
    warning = "Bei 1 Vertrag ist ein Zeitraum, der bis zum 31.12.2024 geendet hat, noch nicht abgerechnet"
    page = text(clerk.get("backoffice:month"))
    assert warning in page
    assert "Monat trotzdem abschließen" in page

    office.night("2025-01-05", only="billing")
    assert warning not in text(clerk.get("backoffice:month"))


def test_gross_postings_leave_the_vat_to_datev(office, year_over):
    Client.objects.update(posts_gross=True)
    Account.objects.filter(number=1718).update(tax_key="3")
    office.night("2025-01-05", only="billing")
    close_until("2024-12")

    assert [
        (row[OTHER_ACCOUNT], row["BU-Schlüssel"], row[AMOUNT], row["Soll/Haben-Kennzeichen"])
        for row in datev_rows("2024-12")
    ] == [
        ("1360", "", "119,00", "H"),
        ("8400", "", "1650,80", "S"),
        ("1718", "3", "119,00", "H"),
        ("1718", "3", "119,00", "S"),
    ]


def test_a_month_closed_before_the_upgrade_is_written_as_it_was(office, year_over):
    office.night("2025-01-05", only="billing")
    EarlierClosing.objects.create(last_day=on("2024-12-31"))
    Client.objects.update(posts_gross=True, account_length=5)

    file = datev.write(journal("2024-12"), NOW)

    assert b'1387,23;"S";;;;;10000;8400;"40"' in file
    assert b"31122024" not in file


def test_accounts_must_fit_the_sachkontenlaenge(year_over, clerk):
    settings = {"adviser_number": 29098, "number": 55003, "first_month": 1, "account_length": 5}
    assert "passen nicht zur Sachkontenlänge 5" in text(
        clerk.post("admin:accounting_client_change", 1, **settings)
    )
    with pytest.raises(Refusal, match="passen nicht zur Sachkontenlänge 5: 1000, 1360"):
        close_until("2024-12")

    bank = Account.objects.get(purpose="bank")
    typed = {"purpose": "bank", "vat_rate": Decimal(0), "number": 136000}
    assert "Ein Sachkonto hat 5 Stellen" in text(
        clerk.post("admin:accounting_account_change", bank.pk, **typed)
    )

    for account in Account.objects.exclude(purpose="receivables"):
        Account.objects.filter(pk=account.pk).update(number=10 * account.number)
    with pytest.raises(Refusal, match="10000 ist zugleich der Sammeldebitor und „Kasse“"):
        close_until("2024-12")

    Account.objects.filter(purpose="receivables").update(number=100000)
    close_until("2024-12")
    assert {row["Konto"] for row in datev_rows("2024-12")} == {"100000"}
