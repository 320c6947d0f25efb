"""What an estimate and a new Abschlag rest on."""

import pytest

from tests.billing.calculation.bills import GAS, HEATING, LINEAR, calorific_values, run
from tests.rates import carry_rates_into
from zaehlwerk.contracts.models import Contract


def estimate(office, asked_on, billed_on):
    office.night(asked_on, only="readings,billing,documents")
    return run(office, billed_on)


def test_ten_days_set_neither_the_abschlag_nor_the_next_estimate(office):
    carry_rates_into(2027)
    office.contract("A", "2026-12-22", "2026-12-31", Jahresverbrauch=3000, Abschlag=111)
    office.read("A", "2026-12-31", 1030)

    assert run(office, "2027-01-01").account["installment"] == "111.00"
    assert "die Menge ist Ihr erwarteter Jahresverbrauch" in office.letter("A", "invoice")

    second = estimate(office, "2028-01-01", "2028-01-15")
    assert (second["kwh"], second["gross"]) == (3000, "1331.03")


@pytest.mark.parametrize(
    ("first_day", "state", "kwh"), [("2025-07-05", 2800, 3650), ("2025-07-06", 2790, 2500)]
)
def test_a_period_speaks_for_a_year_from_180_days_on(office, first_day, state, kwh):
    office.contract("A", first_day, "2025-12-31", **LINEAR)
    office.read("A", "2025-12-31", state)

    assert run(office, "2026-01-01").printed["forecast"]["annual_kwh"] == kwh
    assert Contract.objects.get().expected_kwh == kwh


def test_quarters_follow_the_expected_consumption_until_twelve_months_are_billed(office):
    calorific_values(office, 2025)
    calorific_values(office, 2026, [10, 10])
    office.contract("A", "2025-01-01", "2025-03-31", Turnus=3, Jahresverbrauch=12000, **GAS)
    states = {"2025-03-31": 1600, "2025-06-30": 1750, "2025-09-30": 1790, "2025-12-31": 2300}
    forecasts = []
    for day, state in states.items():
        office.read("A", day, state)
    for night in ("2026-01-01", "2026-01-02", "2026-01-03", "2026-01-04"):
        forecasts.append(run(office, night).printed["forecast"]["annual_kwh"])

    assert forecasts == [12000, 12000, 12000, 13000]
    # The first quarter has 45 % of the year's degree days.
    assert estimate(office, "2026-04-01", "2026-04-15")["kwh"] == 5850
    assert "in den letzten zwölf abgerechneten Monaten von 13.000 kWh" in office.letter("A", "invoice")


@pytest.mark.parametrize(
    ("readings", "kwh"),
    [
        ({"2024-12-31": (1000, 9000), "2025-12-31": (2000, 18000)}, [1000, 9000]),
        # The last year counts, and neither the years before it nor its last few days alone.
        (
            {
                "2023-12-31": (0, 0),
                "2024-12-31": (7000, 10),
                "2025-12-21": (7900, 9010),
                "2025-12-31": (8000, 9010),
            },
            [1000, 9000],
        ),
        # With one reading, all that the meter has counted stands in.
        ({"2025-12-31": (6000, 24000)}, [2000, 8000]),
        ({"2025-12-21": (0, 0), "2025-12-31": (40, 1)}, [5000, 5000]),
    ],
)
def test_an_estimate_splits_as_the_last_known_readings_do(office, readings, kwh):
    row = office.row("A", "2022-01-01", "2026-12-31", Jahresverbrauch=10000, **HEATING)
    office.load(
        "contracts", [row | {"Abgerechnet bis": "2025-12-31", "Gezahlte Abschläge": 2400}], "2027-01-01"
    )
    for day, (high, low) in readings.items():
        office.read("A", day, high, Zählwerk="HT")
        office.read("A", day, low, Zählwerk="NT")

    bill = estimate(office, "2027-01-01", "2027-01-16")

    assert bill.kwh == kwh
    if kwh == [1000, 9000]:
        # (1,000 × 27.40 ct + 9,000 × 22.15 ct + 84.03) × 1.19
        assert (bill["gross"], bill.account["installment"]) == ("2798.32", "233.00")
