"""Which days a bill covers, and of what kind it is."""

import pytest

from tests.billing.calculation.bills import LINEAR, YEAR_2024, bill, run


def test_a_period_is_billed_once_its_last_day_is_past(office):
    office.contract("A", *YEAR_2024)
    office.read("A", "2024-12-31", 3500)

    assert run(office, "2024-12-31").invoices == []
    first = run(office, "2025-01-01")
    assert (first["kind"], first["start"], first["end"]) == ("annual", *YEAR_2024)


def test_a_backlog_is_billed_one_period_a_night(office):
    office.contract("A", "2023-01-01", "2023-12-31", **LINEAR)
    office.read("A", "2024-12-31", 8310)
    office.load("supplier", "[review]\nmax_balance_eur = 5000")

    assert len(run(office, "2025-01-05").invoices) == len(run(office, "2025-01-05").invoices) == 1
    invoices = run(office, "2025-01-06").invoices
    assert [(each["start"], each["kwh"]) for each in invoices] == [("2023-01-01", 3650), ("2024-01-01", 3660)]


def test_a_taken_over_contract_starts_after_the_last_billed_day(office):
    office.contract("A", "2022-01-01", "2024-12-31", "2024-01-01", **{"Abgerechnet bis": "2023-12-31"})
    office.read("A", "2023-12-31", 6000)
    office.read("A", "2024-12-31", 8400)

    first = run(office, "2025-01-01")
    assert (first["start"], first["kwh"]) == ("2024-01-01", 2400)


def test_einzug_and_auszug_on_one_day(office):
    office.contract("A", "2024-02-29", "2024-12-31", Lieferende="2024-02-29", **LINEAR)
    office.read("A", "2024-02-29", 1008, Art="Auszug")

    final = run(office, "2024-03-01")
    assert (final["kind"], final["kwh"], final["annual_kwh"]) == ("final", 8, 8 * 366)
    assert final.account["installment"] is None


@pytest.mark.parametrize(
    ("months", "first_cutoff"), [(6, "2024-06-30"), (3, "2024-03-31"), (1, "2024-01-31")]
)
def test_extra_bills_carry_the_fee_and_the_annual_one_is_free(office, months, first_cutoff):
    office.contract("A", "2024-01-01", first_cutoff, Turnus=months, **LINEAR)
    office.read("A", "2024-12-31", 4660)
    count = 12 // months

    bills = [run(office, f"2025-01-{night + 1:02}") for night in range(count)]

    assert [each["kind"] for each in bills] == ["interim"] * (count - 1) + ["annual"]
    assert [[net for _, net in each.lines[3:]] for each in bills] == [["15.00"]] * (count - 1) + [[]]
    assert sum(each["kwh"] for each in bills) == 3660
    assert (bills[-1].account["installment"] is None) == (months == 1)


def test_the_fee_is_taxed_with_the_rest(office):
    interim = bill(office, ("2024-01-01", "2024-06-30"), 2000, Turnus=6)

    # 361.80 + (107.02 and 13.91) × 182/366 + 15.00
    assert (interim["net"], interim["vat"]) == ("436.94", "83.02")


@pytest.mark.parametrize(
    ("columns", "kind"), [({"Lieferende": "2024-06-30"}, "final"), ({"Tarif": "strom-natur"}, "interim")]
)
def test_no_fee_on_a_final_bill_or_under_terms_without_one(office, columns, kind):
    free = bill(office, ("2024-01-01", "2024-06-30"), 2000, Turnus=6, **columns)

    assert free["kind"] == kind
    assert all(line["unit"] for line in free.printed["lines"])
