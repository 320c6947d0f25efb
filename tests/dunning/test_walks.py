"""From the first missed Abschlag to the restoration."""

from decimal import Decimal

import pytest

from tests.dunning.debtor import Debtor
from zaehlwerk.core.models import GridOperator
from zaehlwerk.dunning.models import Case
from zaehlwerk.tariffs.models import Tariff

DUNNING = ("reminder", "threat", "announcement", "agreement_offer")


def walk(debtor):
    debtor.wait_for("ordered")
    assert debtor.cut()
    debtor.pay(debtor.account["balance"])
    assert (debtor.orders, debtor.account["dunning"]) == (["cut", "restore"], None)
    debtor.office.audit()
    return [each["kind"] for each in debtor.account["letters"] if each["kind"] in DUNNING]


def test_night_after_night_through_the_commands(office):
    Debtor(office)
    for first, last in (("01-21", "01-22"), ("02-15", "02-17"), ("03-04", "03-06")):
        office.night(f"2026-{last}", since=f"2026-{first}")
    account = office.account("A")

    assert account["dunning"] == {"stage": "announced", "earliest_cut": "2026-03-24"}
    assert [(each["kind"], each["sent"]) for each in account["letters"]] == [
        ("reminder", "2026-01-22"),
        ("threat", "2026-02-17"),
        ("announcement", "2026-03-05"),
        ("agreement_offer", "2026-03-05"),
    ]
    assert account["balance"] == "202.50"

    office.night("2026-01-14")
    office.night("2026-03-06")
    assert office.account("A") == account, "running old nights again changes nothing"


@pytest.mark.parametrize(
    ("tariff", "offered", "fees"),
    [
        ("strom-basis", True, ["2.50", "15.00", "17.85"]),
        ("gas-online", False, ["2.50", "15.00", "17.85"]),
        ("strom-natur", False, ["4.00"]),
        ("strom-waerme", False, ["2.00", "41.00", "48.79"]),
        ("gas-basis", True, ["2.50", "39.00", "46.41"]),
    ],
)
def test_each_set_of_terms(office, tariff, offered, fees):
    debtor = Debtor(office, Tarif=tariff)
    assert walk(debtor) == list(DUNNING[: 3 + offered])
    assert debtor.amounts("fee") == fees
    assert bool(debtor.amounts("interest")) is (tariff == "strom-waerme")
    assert ("Einwilligung in den Kontakt" in debtor.letter("threat")) is offered


@pytest.mark.parametrize(
    ("start", "tariff", "basis", "offered"),
    [
        ("2021-01-01", "strom-basis", "§ 19 Abs. 2 GVV", False),
        ("2022-01-01", "strom-basis", "§ 19 Abs. 2 GVV", True),
        ("2023-01-01", "strom-basis", "§ 19 Abs. 2 GVV", True),
        ("2023-01-01", "gas-online", "§ 118b EnWG", True),
        ("2025-01-01", "gas-online", "§ 41b Abs. 2 EnWG", False),
    ],
)
def test_each_earlier_regime(office, start, tariff, basis, offered):
    debtor = Debtor(office, start=start, Tarif=tariff)
    assert walk(debtor) == list(DUNNING[: 3 + offered])
    assert basis in debtor.letter("threat")
    assert "Einwilligung" not in debtor.letter("threat")


def test_under_regime_a_gas_had_no_threshold(office):
    debtor = Debtor(office, start="2021-01-01", Tarif="gas-basis", Abschlag=30)
    debtor.wait_for("threatened")
    assert debtor.case.arrears == 30


def test_a_case_crosses_into_the_new_law_at_christmas(office):
    Tariff.objects.update(informs_welfare=True)
    debtor = Debtor(office, start="2025-10-01", cutoff="2026-09-30")
    for day in ("2025-10-22", "2025-11-18", "2025-12-17"):
        debtor.night(day)
    # Received on 23 December; the Werktage are 24, 29, 30 and 31 December and 2, 5, 6 and 7 January.
    assert debtor.earliest_cut == "2026-01-08"
    assert walk(debtor) == list(DUNNING)
    assert not debtor.letters("welfare_notice")


def test_interest_is_charged_once_for_each_day_and_never_on_fees(office):
    home = Debtor(office, Tarif="strom-waerme")
    firm = Debtor(office, "B", Tarif="strom-waerme", Anrede="Firma", Vorname="")
    home.reach("threatened")
    # 100 € at 1.27 + 5 or 9 % for 6 days, then for 26 more.
    assert (home.amounts("interest"), firm.amounts("interest")) == (["0.10", "0.45"], ["0.17", "0.73"])


def test_the_announcement_goes_by_letter_and_also_by_email(office, mailoutbox):
    debtor = Debtor(office, **{"E-Mail": "erika@kunde.example"}).reach("announced")
    assert debtor.case.announcement.channel == "post"
    debtor.night(debtor.today, ["mails"])
    assert [(each.subject, each.to) for each in mailoutbox] == [
        ("Ankündigung der Sperre", ["erika@kunde.example"])
    ]


def test_terms_may_join_the_threat_to_the_reminder(office):
    Tariff.objects.update(threat_with_reminder=True)
    debtor = Debtor(office)
    debtor.night("2026-02-17")
    assert (debtor.stage, debtor.letters("reminder"), debtor.amounts("fee")) == ("threatened", [], ["2.50"])
    assert "wir mahnen die Beträge" in debtor.letter("threat")


def test_the_letters_say_what_the_statute_demands(debtor):
    debtor.reach("ordered")
    for kind, phrases in {
        "reminder": ["Zu zahlen: 102,50 €", "bis zum 09.02.2026"],
        "threat": [
            "mit 200,00 € im Rückstand", "voraussichtlich 15,00 €", "Wiederherstellung 17,85 €",
            "Leib oder Leben",
            "service@stadtwerke.example", "Sozialamt Musterstadt", "Schuldnerberatung Musterstadt",
            "binnen einer Woche", "Antwortformular", "Muster", "Ich willige ein", "Ohne Ihre Einwilligung",
        ],
        "announcement": ["ab dem 24.03.2026", "mit 200,00 € im Rückstand", "Wiederherstellung 17,85 €"],
        "agreement_offer": ["200,00 € in 8 Raten", "ohne Zinsen", "Einwände", "beliefern Sie"],
        "grid_order": ["frühestens am 25.03.2026", "Z-A", "§ 24 Abs. 3 NAV"],
    }.items():  # fmt: skip
        assert [phrase for phrase in phrases if phrase not in debtor.letter(kind)] == []


@pytest.mark.parametrize(
    ("rule", "actual", "fees"),
    [
        ("operator", None, ["60.00", "59.50"]),
        ("both", None, ["75.00", "77.35"]),
        ("fee", 9, ["9.00", "17.85"]),
    ],
)
def test_the_costs_of_a_cut_follow_the_terms_and_never_exceed_the_real_ones(debtor, rule, actual, fees):
    Tariff.objects.update(cut_costs=rule)
    GridOperator.objects.update(cut_cost=60, restore_cost=50)
    debtor.reach("ordered").night()
    debtor.cut(actual_cost=actual and Decimal(actual))
    assert debtor.amounts("fee")[1:] == fees


def test_the_supply_returns_when_both_the_grounds_and_the_costs_are_gone(debtor):
    debtor.reach("disconnected")
    debtor.pay("302.50")
    debtor.pay("32.84")
    assert debtor.stage == "disconnected"
    debtor.pay("0.01")
    assert debtor.orders == ["cut", "restore"]
    assert not Case.objects.open().exists()
