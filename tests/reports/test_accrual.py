"""The Abgrenzung by contract, and its postings."""

import csv
from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.dunning.debtor import GAS
from tests.reports.test_reports import EVEN, made
from zaehlwerk.accounting.models import Client
from zaehlwerk.billing.models import Bill
from zaehlwerk.workflows.models import Report, ReportKind


@pytest.fixture
def year_end(office, clerk):
    """A has paid two Abschläge and has no bill. B's year ended with 2025 and was billed in January."""
    office.load("calorific-values", [{"Bezirk": "Nord", "Monat": "2025-12", "Brennwert": 10}])
    office.contract("A", "2025-10-01", "2026-09-30", **EVEN | {"Abschlag": 100})
    office.contract("B", "2025-01-01", "2025-12-31", **EVEN)
    office.contract("G", "2025-12-01", "2026-11-30", Tarif="gas-basis", Abschlag=0, **GAS)
    office.night("2025-12-20", since="2025-10-01", only="installments")
    office.pay("A", "2025-12-20", 200)
    office.pay("A", "2026-01-02", 100)
    for number, state in (("A", 1920), ("B", 4650), ("G", 1100)):
        office.read(number, "2025-12-31", state)
    office.night("2026-01-05", only="billing")
    return made(ReportKind.UNBILLED, "2025-12-31")


def test_it_goes_by_contract_and_keeps_gas_apart(year_end):
    a, b, sums = year_end["Strom: nach Vertrag"]

    number, kwh, net, booked, accrued, vat, installments, balance = a
    assert (number, kwh, booked, accrued, installments) == ("A", 920, 0, net, 200)
    assert vat == (net * Decimal("0.19")).quantize(Decimal("0.01"), ROUND_HALF_UP)
    assert balance == net + vat - 200
    billed = Bill.objects.get().net.amount
    assert b == ["B", 3650, billed, billed, 0, 0, 0, 0]
    assert sums[1] == 920 + 3650
    # 100 m³ × 0.95 × 10 kWh/m³
    assert year_end["Gas: nach Vertrag"][0][:2] == ["G", 950]


def test_its_postings_go_to_datev_and_are_reversed_in_the_new_year(year_end, clerk):
    Client.objects.create(adviser_number=1001, number=1)
    *_, net, vat, _, _ = year_end["Strom: nach Vertrag"][0]

    def batch(name):
        response = clerk.get("backoffice:report", Report.objects.get().pk, datev=name)
        header, _, *rows = csv.reader(response.getvalue().decode("cp1252").splitlines(), delimiter=";")
        return header[12], [(Decimal(row[0].replace(",", ".")), row[1], *row[6:10]) for row in rows[:2]]

    assert batch("Abgrenzung") == (
        "20250101",
        [(net, "S", "1410", "8400", "40", "3112"), (vat, "S", "1410", "1760", "", "3112")],
    )
    assert batch("Aufloesung") == (
        "20260101",
        [(net, "H", "1410", "8400", "40", "0101"), (vat, "H", "1410", "1760", "", "0101")],
    )
