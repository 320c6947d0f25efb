"""Gas at 10 kWh a cubic metre, billed by the quarter. Stufe 2 ends at 10,000 kWh a year."""

from decimal import Decimal

import pytest

from tests.billing.calculation.bills import GAS, LINEAR, calorific_values, run
from tests.office import on
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill

QUARTERS = ("2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31")
FEE = Decimal("9.00")


def bill_quarters(office, states, **columns):
    calorific_values(office, 2025)
    office.contract("A", "2025-01-01", QUARTERS[0], Turnus=3, **GAS | {"Jahresverbrauch": 9000} | columns)
    for day, state in zip(QUARTERS, states, strict=False):
        office.read("A", day, state)
    return [run(office, f"2026-01-0{night}") for night in range(1, len(states) + 1)][-1]


def net_of_the_year():
    bills = Bill.objects.filter(is_valid=True)
    return sum(bill.net.amount for bill in bills) - FEE * bills.filter(kind="interim").count()


def concession_fees():
    lines = [line for bill in Bill.objects.all() for line in bill.document.content["bill"]["included"]]
    return sum(Decimal(line["net"]) for line in lines if line["name"] == "Konzessionsabgabe")


@pytest.mark.parametrize(
    ("states", "net", "concession"),
    [
        # 11,000 kWh × 5.76 ct + 132.00, though only the first quarter looked like Stufe 3.
        ((1600, 1700, 1750, 2100), "765.60", "24.20"),
        # 9,000 kWh × 6.36 ct + 72.00, though the first and the last looked like Stufe 3.
        ((1460, 1500, 1520, 1900), "644.40", "45.90"),
    ],
)
def test_the_quarters_together_cost_what_one_annual_bill_would(office, states, net, concession):
    last = bill_quarters(office, states)

    assert [bill["kind"] for bill in last.invoices] == ["interim"] * 3 + ["annual"]
    # Each quarter rounds its own Grundpreis.
    assert abs(net_of_the_year() - Decimal(net)) <= Decimal("0.02")
    assert concession_fees() == Decimal(concession)
    office.audit()


def test_the_bill_shows_the_way_there(office):
    bill_quarters(office, (1460, 1500, 1520, 1900))
    letter = office.letter("A", "invoice")

    assert "Vom 01.01.2025 bis 31.12.2025 haben Sie 9.000 kWh verbraucht" in letter
    assert "Richtig: Verbrauchspreis Stufe 2 4.600 kWh 6,36 ct/kWh 292,56 €" in letter
    # 292.56 + 72 × 90/365, less 264.96 + 132 × 90/365
    assert "Ausgleich der Preisstufe zu Rechnung R2026-000001 1 12,80 €" in letter


def test_a_schlussrechnung_trues_up_the_days_supplied(office):
    # 5,300 kWh in 181 days are 10,688 a year, after a first quarter that made 8,111.
    final = bill_quarters(office, (1200, 1530), Lieferende=QUARTERS[1], **LINEAR)

    assert final["kind"] == "final"
    assert net_of_the_year() == Decimal("305.28") + Decimal("32.55") + Decimal("32.91")


def test_a_correction_trues_up_once_and_the_next_year_starts_afresh(office):
    bill_quarters(office, (1460, 1500, 1520, 1900))
    before = net_of_the_year()
    correction = corrections.propose(Bill.objects.all(), "Prüfung", on("2026-01-05"), traceable=True)
    office.night("2026-01-05", only="contracts")
    corrections.release(correction)
    office.night("2026-01-06", only="contracts")

    assert (Bill.objects.count(), net_of_the_year()) == (12, before)

    calorific_values(office, 2026, [10, 10])
    office.read("A", "2026-03-31", 2400)
    assert run(office, "2026-04-01").printed["true_up"] is None


def test_a_tariff_without_preisstufen_has_nothing_to_true_up(office):
    assert bill_quarters(office, (1460, 1500, 1520, 1900), Tarif="gas-online").printed["true_up"] is None
