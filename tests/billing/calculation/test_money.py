"""From kWh to lines, VAT, Aussteuerung and the new Abschlag, at the prices of cases/supplier.toml."""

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
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.models import Supplier
from zaehlwerk.metering.models import Reading

YEAR_2020 = "2020-01-01", "2020-12-31"
GAS_WITH_LEVIES_ON_TOP = """
[tariffs.gas-plus]
name = "Erdgas Plus"
commodity = "gas"
supply = "special"
terms = "a"
levies = "on_top"
versions = [{ valid_from = 2019-01-01, prices = [{ name = "Arbeitspreis", unit = "ct/kWh", net = 5 }] }]
"""


class TestLines:
    def test_one_for_each_slice_and_price(self, office):
        assert bill(office, YEAR_2025, 4650, **LINEAR).lines == [
            ("Arbeitspreis", "325.62"),  # 900 kWh in 90 days
            ("Grundpreis", "26.39"),
            ("Messpreis", "3.43"),
            ("Arbeitspreis", "901.18"),  # 2750 × 32.77 ct = 901.175
            ("Grundpreis", "91.54"),
            ("Messpreis", "10.48"),
        ]

    def test_ht_and_nt_and_a_leap_year_on_a_basis_of_365(self, office):
        assert bill(office, YEAR_2024, (2000, 3000), **HEATING).lines == [
            ("Verbrauchspreis HT", "182.60"),
            ("Verbrauchspreis NT", "299.80"),
            ("Grundpreis", "51.93"),
        ]

    def test_a_price_without_a_register_takes_both(self, office):
        assert bill(office, YEAR_2024, (2000, 3000), Zählwerke="HT+NT").charged("Arbeitspreis") == ["1085.40"]

    def test_a_register_without_a_price_is_not_free(self, office):
        assert bill(office, YEAR_2024, 3500, Tarif="strom-waerme").reasons == ["missing_price"]

    def test_actual_days_count_by_their_own_year(self, office):
        across = bill(office, ("2024-04-01", "2025-03-31"), 3500)

        assert across.charged("Grundpreis") == ["106.80"]  # 107.02 × (275/366 + 90/365)

    def test_equipment(self, office):
        equipped = bill(office, YEAR_2024, 3500, Messart="modern", Ausstattung="Wandler+Schaltgerät")

        assert equipped.lines[2:] == [
            ("Messpreis", "16.81"),
            ("Stromwandler", "39.63"),
            ("Schaltgerät", "14.56"),
        ]

    @pytest.mark.parametrize(("kwh", "net"), [(10000, "16.81"), (10001, "42.02"), (100000, "100.84")])
    def test_imsys_bands(self, office, kwh, net):
        smart = bill(
            office, YEAR_2024, 1000 + kwh, Messart="iMSys", Jahresverbrauch=kwh, Abschlag=kwh * 43 // 1200
        )

        assert smart.charged("Messpreis") == [net]

    def test_a_meter_beyond_the_last_band_is_not_free(self, office):
        assert bill(office, YEAR_2024, 101001, Messart="iMSys", Jahresverbrauch=100000).reasons == [
            "missing_price"
        ]

    @pytest.mark.parametrize(
        ("closing", "stufe", "energy", "base"),
        [
            (1150, 1, "131.40", "36.00"),
            ("1150,1", 2, "95.46", "72.00"),
            (2000, 2, "636.00", "72.00"),
            ("2000,1", 3, "576.06", "132.00"),
        ],
    )
    def test_preisstufen_change_after_1500_and_10000_kwh(self, office, closing, stufe, energy, base):
        calorific_values(office, 2025)

        assert bill(office, YEAR_2025, closing, Jahresverbrauch=5500, **GAS).lines == [
            (f"Verbrauchspreis Stufe {stufe}", energy),
            (f"Grundpreis Stufe {stufe}", base),
        ]

    @pytest.mark.parametrize(("kw", "net"), [(30, []), ("42,5", ["61.50"])])
    def test_only_the_kw_above_the_threshold_are_charged(self, office, kw, net):
        calorific_values(office, 2025)

        assert bill(office, YEAR_2025, 1300, **GAS, **{"Leistung kW": kw}).charged("Leistungszuschlag") == net


class TestLevies:
    def test_on_top_of_electricity_without_the_konzessionsabgabe(self, office):
        assert bill(office, YEAR_2024, 2000, Tarif="strom-natur").lines == [
            ("Arbeitspreis", "259.12"),
            ("Grundpreis", "131.09"),
            ("Stromsteuer", "20.50"),
            ("KWKG-Umlage", "2.75"),
            ("Aufschlag nach § 19 StromNEV", "6.43"),
            ("Offshore-Netzumlage", "6.56"),
        ]

    @pytest.mark.parametrize(
        ("tariff", "kwh", "eeg"), [("strom-natur", [1810, 1840], ["67.39"]), ("strom-basis", [3650], [])]
    )
    def test_a_change_cuts_the_period_only_where_it_is_on_top(self, office, tariff, kwh, eeg):
        year = bill(office, ("2022-01-01", "2022-12-31"), 4650, Tarif=tariff, **LINEAR)

        assert (year.kwh, year.charged("EEG-Umlage")) == (kwh, eeg)

    def test_on_top_of_gas(self, office):
        office.load("supplier", GAS_WITH_LEVIES_ON_TOP)
        calorific_values(office, 2025, [10] * 12)

        winter = bill(office, ("2025-12-01", "2026-01-31"), 1062, **GAS | {"Tarif": "gas-plus"})

        assert winter.kwh == [310, 310]
        assert winter.charged("Energiesteuer") == ["1.71", "1.71"]
        assert winter.charged("CO₂-Preis") == ["3.09", "3.37"]
        assert winter.charged("Gasspeicherumlage") == ["0.90"]

    def test_included_ones_are_itemised_and_leave_the_versorgeranteil(self, office):
        year = bill(office, YEAR_2024, 2000)

        assert year["net"] == "482.73"
        assert ("Stromsteuer", "20.50") in [(line["name"], line["net"]) for line in year.printed["included"]]
        assert year.printed["supplier_share"] == "278.18"  # 1000 × 24.616 ct + 32.02


class TestVat:
    @pytest.mark.parametrize("method", ["slices", "closing-date"])
    def test_grundversorgung_is_always_taxed_slice_by_slice(self, office, method):
        Supplier.objects.update(vat_method=method)

        year = bill(office, YEAR_2020, 4660, **LINEAR)

        # 481.39 + 47.74 + 6.92 and 486.68 + 48.26 + 6.99
        assert year.taxes == {19: ("536.05", "101.85"), 16: ("541.93", "86.71")}
        assert year["gross"] == "1266.54"

    def test_a_sondervertrag_may_take_the_rate_of_the_last_day(self, office):
        Supplier.objects.update(vat_method="closing-date")

        year = bill(office, YEAR_2020, (2000, 3000), **HEATING)

        assert (year.kwh, year.taxes) == ([1000, 2000], {16: ("534.33", "85.49")})


class TestAussteuerung:
    @pytest.mark.parametrize(
        ("expected", "kwh", "held"),
        [(2000, 499, True), (2000, 500, False), (2000, 4000, False), (2000, 4001, True), (0, 0, False)],
    )
    def test_by_annual_consumption(self, office, expected, kwh, held):
        outcome = bill(office, YEAR_2024, 1000 + kwh, Jahresverbrauch=expected)

        assert (outcome.reasons, len(outcome.invoices)) == ((["review"], 0) if held else ([], 1))

    @pytest.mark.parametrize(("paid", "reasons"), [("3220,26", []), ("3220,27", ["review"])])
    def test_by_the_credit(self, office, paid, reasons):
        # The bill is 1220.26.
        outcome = bill(office, YEAR_2024, 3500, Abschlag=0, **{"Gezahlte Abschläge": paid})

        assert outcome.reasons == reasons

    def test_by_the_nachzahlung(self, office):
        assert bill(office, YEAR_2024, 5500, Abschlag=0).reasons == ["review"]

    def test_a_release_holds_only_for_the_figures_that_the_clerk_saw(self, office, admin_user):
        bill(office, YEAR_2024, 1100)
        Clarification.objects.update(released_by=admin_user)
        Reading.objects.filter(value=1100).update(value=1200)
        assert run(office, "2025-01-02").reasons == ["review"]

        Clarification.objects.update(released_by=admin_user)
        released = run(office, "2025-01-03")
        assert (released["kwh"], released.reasons) == (200, [])


class TestNewAbschlag:
    def test_knows_the_coming_price_change(self, office):
        # 3650 kWh cost 1358.64 net in 2025, and 1616.78 ÷ 12 = 134.73.
        assert bill(office, YEAR_2024, 4650, **LINEAR).account["installment"] == "135.00"

    def test_spreads_over_the_registers_as_billed(self, office):
        # 534.33 × 1.19 ÷ 12 = 52.99
        year = bill(office, ("2023-01-01", "2023-12-31"), (2000, 3000), **HEATING)

        assert year.account["installment"] == "53.00"

    def test_takes_the_last_known_levies(self, office):
        # (2500 × 30.908 ct + 131.09) × 1.19 ÷ 12 = 89.63
        year = bill(office, ("2026-01-01", "2026-12-31"), 3500, Tarif="strom-natur")

        assert year.account["installment"] == "90.00"

    def test_of_eleven_leaves_out_january(self, office):
        calorific_values(office, 2025)

        # (5000 × 6.071 ct + 72) × 1.19 ÷ 11 = 40.63
        assert bill(office, YEAR_2025, 1500, **GAS).account["installment"] == "41.00"
        office.night("2027-02-10", only="installments")
        dues = [item["due_date"] for item in office.account("A")["items"] if item["amount"] == "41.00"]
        assert dues == [*(f"2026-{month:02}-15" for month in range(2, 13)), "2027-02-15"]
