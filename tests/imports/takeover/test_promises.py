"""Guarantee, term, bonuses and meters as the old system had them."""

from io import BytesIO

import pytest
import time_machine
from django.core.management import CommandError
from openpyxl import load_workbook

from tests.imports.takeover.old_system import SWITCH
from tests.office import on
from tests.visitor import Visitor
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.lifecycle import tariff_changes

SINCE_2025 = {"Tarif": "fix", "Lieferbeginn": "2025-01-01", "Abgerechnet bis": ""}


@pytest.mark.parametrize(
    ("columns", "gross"),
    [
        # 3650 × 0.25
        (SINCE_2025, "1228.68"),
        # 3650 × 0.20
        (SINCE_2025 | {"Preisstand": "2023-01-01"}, "1011.50"),
        # 2730 × 0.25 to the end of September, 920 × 0.35
        (SINCE_2025 | {"Preisgarantie bis": "2025-09-30"}, "1338.16"),
        # The guarantee of 2022 is over: 1810 × 0.25, 1840 × 0.35
        ({"Tarif": "fix"}, "1447.64"),
        # It was renewed in 2024.
        ({"Tarif": "fix", "Preisgarantie bis": "2026-06-30", "Preisstand": "2024-01-01"}, "1228.68"),
    ],
)
def test_prices_loaded_as_history_bind_only_as_the_guarantee_allows(switch, columns, gross):
    switch.take("contracts", [switch.running(**columns)])
    switch.read_year()

    switch.night(SWITCH, only="billing")

    assert switch.bill()["gross"] == gross


def test_the_new_abschlag_and_a_later_change_of_tariff_keep_the_guaranteed_price(switch):
    switch.take("contracts", [switch.running(**SINCE_2025)], "2025-12-01")
    flex = Tariff.objects.get(code="flex")
    tariff_changes.change_tariff(
        switch.stored().pk, flex, on("2025-12-31"), on("2025-12-01"), waive_term=True
    )
    switch.read_year()

    switch.night(SWITCH, only="contracts,billing")

    assert (switch.bill()["gross"], switch.account("A")["installment"]) == ("1228.68", "102.00")
    assert switch.stored().guaranteed_until is None


def test_the_load_says_what_the_end_of_a_guarantee_presumes(switch):
    assert "dem Kunden angekündigt hat" in switch.notes("contracts", [switch.running(**SINCE_2025)])


@pytest.mark.parametrize(
    ("columns", "remedy"),
    [
        ({"Tarif": "fix", "Preisstand": "2024-02-01"}, "Es gibt: 01.01.2023, 01.01.2024, 01.07.2025"),
        ({"Preisgarantie bis": "2021-12-31"}, "vor dem Lieferbeginn"),
        ({"Laufzeit bis": "2028-01-02"}, "höchstens zwei Jahre"),
        ({"Fälligkeitstag": 31}, "kleiner oder gleich 28"),
        ({"Anteil NT": "101 %"}, "kleiner oder gleich 100"),
    ],
)
def test_an_impossible_promise_is_refused(switch, columns, remedy):
    with pytest.raises(CommandError, match=remedy):
        switch.take("contracts", [switch.running(**columns)])


def test_the_term_survives_but_never_binds_in_grundversorgung(switch):
    term = {"Laufzeit bis": "2026-09-30"}
    switch.take("contracts", [switch.running(**term), switch.running("B", Tarif="strom-basis", **term)])

    ends = [next_termination(switch.stored(number).commitment, on("2026-01-05")).ends_on for number in "AB"]

    assert ends == [on("2026-09-30"), on("2026-01-19")]


@pytest.mark.parametrize(("is_open", "gross"), [("ja", "1109.68"), ("nein", "1228.68")])
def test_an_open_bonus_is_credited_and_a_sofortbonus_of_long_ago_is_not_paid_again(switch, is_open, gross):
    switch.take("contracts", [switch.running(**SINCE_2025 | {"Tarif": "flex", "Bonus offen": is_open})])
    switch.read_year()

    switch.night(SWITCH, only="contracts,billing")

    assert (switch.bill()["gross"], switch.account("A")["balance"]) == (gross, gross)


def test_a_sofortbonus_that_is_still_ahead_is_paid_on_its_day(switch):
    row = switch.billed(**{"Lieferbeginn": "2025-12-01", "Abgerechnet bis": "", "Bonus offen": "ja"})
    switch.take("contracts", [row])

    switch.night("2026-01-29", only="contracts")

    assert switch.open_items() == [("bonus", "-50.00")]


def two_meters(switch):
    row = switch.running()
    rows = [row, row | {"Zählernummer": "Z-2", "Abschlag": "", "Wandlerfaktor": 10}]
    assert "1 neu" in switch.take("contracts", rows)
    assert "1 schon vorhanden" in switch.take("contracts", rows)
    return rows


def test_the_kwh_of_several_meters_add_up_and_the_grundpreis_is_charged_once(switch):
    two_meters(switch)
    switch.read_year("Z-A", 1000, 4000)
    switch.read_year("Z-2", 100, 165)

    switch.night(SWITCH, only="billing")

    assert (switch.bill()["kwh"], switch.bill()["gross"], switch.account("A")["installment"]) == (
        3650,
        "1228.68",
        "102.00",
    )


def test_a_further_meter_is_exchanged_and_estimated_by_itself(switch):
    two_meters(switch)
    states = [
        ("Z-A", "2023-12-31", 0, "", ""),
        ("Z-A", "2024-12-31", 2928, "", ""),
        ("Z-A", "2025-12-31", 5848, "", ""),
        ("Z-2", "2023-12-31", 0, "", ""),
        ("Z-2", "2024-12-31", "73,2", "", ""),
        ("Z-2", "2025-01-10", "75,2", "Ausbau", ""),
        ("Z-3", "2025-01-10", 0, "Einbau", "Z-2"),
    ]
    columns = ("Zählernummer", "Datum", "Stand", "Art", "Ersetzt")
    switch.take("readings", [dict(zip(columns, each, strict=True)) for each in states])

    switch.night("2026-01-15", since=SWITCH, only="readings,billing,documents")

    # The second position has counted a fifth, 2 kWh a day: 20 read and 710 estimated, beside 2,920 read.
    assert (switch.bill()["kwh"], switch.bill()["estimated"]) == (3650, True)
    assert "Z-3" in switch.letter("A", "reading_request")


def test_a_customer_reports_each_meter_and_an_export_has_each(switch, clerk):
    two_meters(switch)
    switch.read_year("Z-A", 1000, 4000)
    switch.read_year("Z-2", 100, 165)

    with time_machine.travel("2026-02-10 10:00+01:00"):
        page = Visitor(switch.stored()).send("reading", stand_ET=4330, stand_ET_2=172)
    workbook = load_workbook(BytesIO(b"".join(clerk.get("backoffice:export", "contracts").streaming_content)))

    assert "Ihr Zählerstand ist gespeichert" in page
    header, *rows = workbook.active.values
    assert [row[header.index("Zählernummer")] for row in rows] == ["Z-A", "Z-2"]


def test_the_row_of_a_further_meter_cannot_change_the_contract(switch):
    row = switch.running()

    with pytest.raises(
        CommandError, match=r"Zeile 3.*auch in Zeile 2, mit einem anderen Wert unter „Abschlag“"
    ):
        switch.take("contracts", [row, row | {"Zählernummer": "Z-2", "Abschlag": 20}])


def test_a_first_estimate_follows_the_stated_share_of_nt(switch):
    switch.take("contracts", [switch.running(Tarif="strom-waerme", Zählwerke="HT+NT", **{"Anteil NT": 80})])
    switch.take(
        "readings",
        [
            {"Zählernummer": "Z-A", "Zählwerk": name, "Datum": "2024-12-31", "Stand": 5000}
            for name in ("HT", "NT")
        ],
    )

    switch.night("2026-01-15", since=SWITCH, only="readings,billing,documents")

    assert switch.stored().bills.get().carry["kwh"] == {"HT": 730, "NT": 2920}
