"""From readings to kWh. Most meters here run 10 kWh a day, weighted linearly."""

import pytest

from tests.billing.calculation.bills import (
    GAS,
    HEATING,
    LINEAR,
    YEAR_2024,
    YEAR_2025,
    bill,
    calorific_values,
    run,
)


def exchange(office, day, removed, installed):
    if removed is not None:
        office.read("A", day, removed, Art="Ausbau")
    office.read("new", day, installed, Art="Einbau", Ersetzt="Z-A")


def ask(office, day):
    office.night(day, only="readings,billing,documents")


@pytest.mark.parametrize(
    ("weighting", "first_quarter"), [("linear", 493), ("degree-days", 900), ("g25", 539), ("", 554)]
)
def test_a_price_change_splits_by_the_weighting(office, weighting, first_quarter):
    assert bill(office, YEAR_2025, 3000, Gewichtung=weighting).kwh == [first_quarter, 2000 - first_quarter]


def test_a_state_is_interpolated_between_the_nearest_readings(office):
    office.contract("A", *YEAR_2025, **LINEAR)
    for day, value in {
        "2025-03-30": 2000,
        "2025-04-01": 2005,
        "2025-12-21": 4000,
        "2026-01-10": 4100,
    }.items():
        office.read("A", day, value)

    assert run(office, "2026-01-10").states("closing") == [(2003, "interpolated"), (4050, "interpolated")]


def test_rounding_keeps_a_state_between_its_readings(office):
    office.contract("A", *YEAR_2024, **LINEAR)
    office.read("A", "2024-12-30", "3000,6")
    office.read("A", "2025-01-01", "3000,75")

    assert run(office, "2025-01-01").states("closing") == [(3000.75, "interpolated")]


def test_the_wandlerfaktor_applies_before_rounding(office):
    assert bill(office, YEAR_2024, "1062,51", Wandlerfaktor=40)["kwh"] == 2500


def test_annual_consumption_is_scaled_by_weight(office):
    quarter = bill(office, ("2025-01-01", "2025-03-31"), 1900, Gewichtung="degree-days")

    assert quarter["annual_kwh"] == 2000  # 900 ÷ 0.45


class TestLowerReading:
    def test_is_a_rollover_up_to_the_review_limit(self, office):
        rolled = bill(
            office, YEAR_2025, 300, Stellen=4, Jahresverbrauch=4650, Gewichtung="degree-days", Abschlag=170
        )

        assert rolled.kwh == [4185, 5115]
        assert [value for value, _ in rolled.states("closing")] == [5185, 300]

    def test_is_a_klaerfall_beyond_it(self, office):
        parked = bill(office, YEAR_2025, 301, Stellen=4, Jahresverbrauch=4650)

        assert (parked.invoices, parked.reasons) == ([], ["lower_reading"])


class TestExchange:
    def test_each_meter_counts_for_its_own_days(self, office):
        office.contract("A", *YEAR_2025, **LINEAR)
        exchange(office, "2025-01-31", 1310, 5)
        office.read("new", "2025-12-31", 3345)

        assert run(office, "2026-01-01").kwh == [310, 590, 2750]

    def test_on_the_stichtag_leaves_the_new_meter_to_the_next_bill(self, office):
        office.contract("A", "2023-01-01", "2023-12-31")
        exchange(office, "2023-12-31", 3500, 5)
        office.read("new", "2024-12-31", 2405)

        assert run(office, "2025-01-01").kwh == [2500]
        assert run(office, "2025-01-02").kwh == [2400]

    def test_without_the_old_meters_last_state_is_a_klaerfall(self, office):
        office.contract("A", *YEAR_2024)
        exchange(office, "2024-06-30", None, 5)
        office.read("new", "2024-12-31", 1300)

        assert run(office, "2025-01-01").reasons == ["missing_reading"]

    @pytest.mark.parametrize(
        ("removed", "kwh", "reasons"), [(4400, [3660, 3700], []), (4700, [3660], ["missing_reading"])]
    )
    def test_reported_after_a_projected_bill_neither_loses_nor_doubles_a_kwh(
        self, office, removed, kwh, reasons
    ):
        office.contract("A", *YEAR_2024, **LINEAR)
        office.read("A", "2024-11-19", 4240)
        assert run(office, "2025-01-01").states("closing") == [(4660, "extrapolated")]
        exchange(office, "2024-12-20", removed, 5)
        office.read("new", "2025-12-31", 3965)

        second = run(office, "2026-01-01")

        assert ([each["kwh"] for each in second.invoices], second.reasons) == (kwh, reasons)


class TestProjection:
    def test_from_42_days_before_the_end_and_the_next_bill_starts_there(self, office):
        office.contract("A", *YEAR_2024, **LINEAR)
        office.read("A", "2024-11-19", 4240)

        assert run(office, "2025-01-01").states("closing") == [(4660, "extrapolated")]
        assert "hochgerechnet" in office.letter("A", "invoice")

        office.read("A", "2024-12-31", 4600)
        office.read("A", "2025-12-31", 8000)
        assert run(office, "2026-01-01")["kwh"] == 8000 - 4660

    def test_reaches_a_price_change_after_the_last_reading(self, office):
        office.contract("A", "2025-01-01", "2025-04-10", **LINEAR)
        office.read("A", "2025-03-21", 1800)

        assert run(office, "2025-04-11").kwh == [900, 100]

    def test_takes_the_consumption_of_all_meters(self, office):
        office.contract("A", *YEAR_2024, **LINEAR)
        exchange(office, "2024-12-20", 4460, 0)
        office.read("new", "2024-12-21", 100)

        assert run(office, "2025-01-01").kwh == [3460, 200]  # 3560 kWh in 356 days


class TestEstimate:
    def test_a_reading_43_days_old_leads_to_a_request_and_14_days_later_to_an_estimate(self, office):
        office.contract("A", *YEAR_2024, Jahresverbrauch=3660, **LINEAR)
        office.read("A", "2024-11-18", 4000)
        ask(office, "2025-01-02")
        ask(office, "2025-01-15")

        waiting = office.account("A")
        assert [(each["kind"], each["sent"]) for each in waiting["letters"]] == [
            ("reading_request", "2025-01-02")
        ]
        assert waiting["invoices"] == waiting["clarifications"] == []

        estimate = run(office, "2025-01-16")
        assert (estimate["kwh"], estimate["estimated"]) == (3000 + 430, True)
        assert "erwartete Verbrauch von 3.660 kWh" in office.letter("A", "invoice")

    def test_the_days_count_from_dispatch(self, office):
        office.contract("A", *YEAR_2024)
        office.night("2025-01-02", only="readings")
        office.night("2025-01-10", only="documents")

        assert run(office, "2025-01-23").invoices == []
        assert run(office, "2025-01-24")["kwh"] == 2500

    def test_an_answer_is_billed_at_once(self, office):
        office.contract("A", *YEAR_2024, **LINEAR)
        ask(office, "2025-01-02")
        office.read("A", "2025-01-04", 4700, Art="Kunde")

        answered = run(office, "2025-01-04")
        assert (answered["kwh"], answered["estimated"]) == (3660, False)

    def test_follows_the_previous_period_register_by_register(self, office):
        bill(office, ("2023-01-01", "2023-12-31"), (1600, 3400), **HEATING)
        ask(office, "2025-01-02")

        assert run(office, "2025-01-16").kwh == [600, 2400]

    def test_of_gas_is_turned_back_into_cubic_metres(self, office):
        calorific_values(office, 2025)
        office.contract("A", *YEAR_2025, Jahresverbrauch=12000, **GAS)
        ask(office, "2026-01-02")

        assert run(office, "2026-01-16").states("closing") == [(2200, "estimated")]


class TestOpeningReading:
    @pytest.fixture
    def successor(self, office):
        point = office.contract("old", *YEAR_2024, Lieferende="2024-06-30", **LINEAR).supply_point
        same_flat = {"MaLo-ID": point.malo_id, "Zählernummer": "Z-old"}
        office.load("contracts", [office.row("A", "2024-07-01", "2024-12-31", **same_flat, **LINEAR)])

    def test_is_interpolated_from_the_previous_occupants(self, office, successor):
        office.read("old", "2024-12-31", 4660)

        assert run(office, "2025-01-01")["kwh"] == 1840
        assert office.account("old")["invoices"][0]["kwh"] == 1820

    def test_is_where_the_previous_occupants_bill_ended(self, office, successor):
        office.read("old", "2024-06-20", 2720)
        assert run(office, "2024-07-01", "old").states("closing") == [(2820, "extrapolated")]
        office.read("old", "2024-12-31", 4000)

        assert run(office, "2025-01-01")["kwh"] == 4000 - 2820

    def test_each_occupant_keeps_their_own_where_they_differ(self, office, successor):
        office.read("old", "2024-06-30", 2500, Art="Auszug")
        office.read("old", "2024-07-01", 2510, Art="Einzug")
        office.read("old", "2024-12-31", 4000)

        assert run(office, "2025-01-01")["kwh"] == 1490
        assert office.account("old")["invoices"][0]["kwh"] == 1500

    def test_with_nothing_to_go_by_is_a_klaerfall(self, office):
        office.load("contracts", [office.row("A", *YEAR_2024)])
        office.read("A", "2024-12-31", 4000)

        assert run(office, "2025-01-01").reasons == ["missing_reading"]


class TestGas:
    def test_the_brennwert_is_the_weighted_mean_to_three_decimals(self, office):
        calorific_values(office, 2025, [11, 12])

        winter = bill(
            office,
            ("2025-01-01", "2025-02-28"),
            2000,
            **GAS | {"Zustandszahl": "0,95", "Jahresverbrauch": 34000},
        )

        assert winter["kwh"] == 10896  # (11 × 170 + 12 × 150) ÷ 320 = 11.469; unrounded it would be 10895

    def test_the_last_brennwert_stands_in_for_two_months(self, office):
        calorific_values(office, 2025, [10] * 9 + [11])

        assert bill(office, YEAR_2025, 1300, **GAS)["kwh"] == 3108  # 36 % of the year at 11

    @pytest.mark.parametrize(
        ("values", "columns", "missing"),
        [
            ([10] * 9, {}, "Oktober 2025, November 2025, Dezember 2025"),
            ([10, None, *[10] * 10], {}, "Februar 2025"),
            ([10] * 12, {"Zustandszahl": ""}, "Zustandszahl"),
        ],
    )
    def test_anything_else_missing_is_a_klaerfall(self, office, values, columns, missing):
        calorific_values(office, 2025, values)

        [case] = bill(office, YEAR_2025, 1300, **GAS | columns).account["clarifications"]

        assert case["reason"] == "missing_gas_factor"
        assert missing in case["text"]
