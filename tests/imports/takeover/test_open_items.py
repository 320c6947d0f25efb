"""Old debts, credits, securities and rates behave like our own."""

import pytest
from django.core.management import CommandError

from tests.dunning.statute import Statute
from tests.imports.takeover.old_system import MANDATE, SWITCH, item, rates
from tests.office import on
from tests.payments import bank
from zaehlwerk.dunning import collection, safeguards
from zaehlwerk.ledger import manual_postings
from zaehlwerk.payments.sepa.proposals import proposed

EVERY_KIND = [
    item("2025-77123", "Rechnung", "2025-11-15", "480,00", Datum="2025-11-01"),
    item("AB-12", "Abschlag", "2025-12-15", "100,00"),
    item("MK-1", "Kosten", "2025-12-01", "2,50", Text="Mahnkosten"),
    item("MK-1", "Zinsen", "2025-12-01", "1,20"),
    item("S-1", "Sicherheit", "2025-01-01", "200,00"),
    item("G-1", "Guthaben", "2025-12-01", "30,00", contract="B"),
]


def test_every_kind_arrives_once_and_without_a_letter(switch):
    switch.take("contracts", [switch.running(), switch.running("B")])

    assert "6 neu" in switch.take("open-items", EVERY_KIND)
    before = switch.accounts()
    assert "6 schon vorhanden" in switch.take("open-items", EVERY_KIND[::-1], "2026-01-05")

    assert switch.accounts() == before
    assert [before[number]["balance"] for number in "AB"] == ["583.70", "-30.00"]
    assert switch.open_items() == [
        ("invoice", "480.00"),
        ("fee", "2.50"),
        ("interest", "1.20"),
        ("installment", "100.00"),
    ]
    assert switch.letter_kinds() == switch.letter_kinds("B") == []
    switch.audit()


def test_all_bad_items_are_listed(switch):
    switch.take("contracts", [switch.running()])
    faults = [
        ({"Vertragskonto": "X"}, "gibt es nicht"),
        ({"Betrag": "-5"}, "nie negativ"),
        ({"Art": "Schuld"}, "Möglich sind: Rechnung"),
        ({"Bestritten": "10,01"}, "höchstens die offenen 10,00"),
        ({"Bestritten": "vielleicht"}, "ja, nein oder ein Betrag"),
        ({"Gemahnt am": "2025-11-15"}, "erst nach der Fälligkeit"),
        ({"Gemahnt am": "2026-01-02"}, "nach der Übernahme"),
        ({"Art": "Guthaben", "Bestritten": "ja"}, "nur bei einer Forderung"),
        ({"USt-Satz": "26"}, "in Prozent"),
        ({"Art": "Abschlag", "Fällig": "2021-12-15"}, "vor dem Lieferbeginn"),
        ({"Beleg": "0"}, "auch in Zeile"),
    ]
    rows = [
        item(n, "Rechnung", "2025-11-15", "10,00") | columns
        for n, (columns, _) in enumerate([({}, ""), *faults])
    ]

    _, _, refusal = switch.attempt("load", "open-items", switch.file(rows), "--date", SWITCH)

    for line, (problem, (_, remedy)) in enumerate(zip(refusal.splitlines()[1:], faults, strict=True), 3):
        assert problem.startswith(f"Zeile {line},")
        assert remedy in problem
    assert switch.open_items() == []


def test_a_contract_holds_one_security(switch):
    switch.take("contracts", [switch.running()])
    switch.take("open-items", [item("S-1", "Sicherheit", "2025-01-01", 200)])

    with pytest.raises(CommandError, match="nur eine Sicherheit"):
        switch.take("open-items", [item("S-2", "Sicherheit", "2025-01-01", 100)])


@pytest.mark.parametrize(
    "purpose", ["Schlussrechnung 2025-77123", "2025 77 123 Beispiel", "RE-Nr. 202577123"]
)
def test_a_payment_finds_account_and_item_by_the_old_number(switch, purpose):
    switch.take("contracts", [switch.ended(), switch.running("B")])
    switch.take(
        "open-items", [*EVERY_KIND[:1], item("2025-7712", "Rechnung", "2025-01-15", 500), EVERY_KIND[2]]
    )

    bank.statement(switch, "2026-01-05", bank.transfer("2026-01-05", 480, purpose))
    switch.night("2026-01-06", only="payments")

    assert switch.open_items() == [("invoice", "500.00"), ("fee", "2.50")]
    assert not proposed().exists()


@pytest.mark.parametrize("purpose", ["Kundennummer 77123", "Abschlag 12", "Zaehlerstand 77123"])
def test_the_same_digits_by_chance_find_no_account(switch, purpose):
    switch.take("contracts", [switch.running()])
    switch.take("open-items", [item(beleg, "Rechnung", "2025-11-15", 80) for beleg in ("77123", "12")])

    bank.statement(switch, "2026-01-05", bank.transfer("2026-01-05", 80, purpose))

    assert bank.states() == ["open"]


def test_an_open_abschlag_counts_as_demanded_and_not_paid(switch):
    switch.take("contracts", [switch.running(**{"Gezahlte Abschläge": 1100})])
    switch.take("open-items", EVERY_KIND[1:2])
    switch.read_year()

    switch.night(SWITCH, only="billing")

    assert (switch.bill()["gross"], switch.bill()["paid"]) == ("1228.68", "1100.00")
    assert switch.open_items() == [("installment", "100.00"), ("invoice", "28.68")]
    switch.audit()


@pytest.mark.parametrize("night_comes_first", [False, True])
def test_a_month_that_the_old_system_has_demanded_gets_no_second_abschlag(switch, night_comes_first):
    switch.take("contracts", [switch.billed(Fälligkeitstag="5.")])
    if night_comes_first:
        switch.night(SWITCH, only="installments")
    switch.take("open-items", [item("AB-1", "Abschlag", "2026-01-03", 90)])

    switch.night("2026-02-01", only="installments")

    still_open = [
        (each["due_date"], each["open"]) for each in switch.account("A")["items"] if each["open"] != "0.00"
    ]
    assert still_open == [("2026-01-03", "90.00"), ("2026-02-05", "100.00")]


def test_a_debt_that_is_not_yet_due_is_debited_on_its_day(switch):
    switch.take("contracts", [switch.billed(**MANDATE)])
    switch.take("open-items", [item("R-1", "Rechnung", "2026-01-08", 480)])

    switch.night("2026-01-05")

    assert [(each.date, each.amount) for each in proposed()] == [(on("2026-01-08"), 480)]
    assert switch.letter_kinds() == []


def test_an_overdue_debt_is_debited_once_a_letter_has_named_the_day(switch):
    switch.take("contracts", [switch.ended(**MANDATE)])
    switch.take("open-items", [*EVERY_KIND[:1], item("R-2", "Rechnung", "2025-11-15", 70, Bestritten="ja")])

    switch.night("2026-01-05")
    assert not proposed().exists()
    switch.night("2026-01-20")

    # Posted on Monday the 5th, it arrives four Werktage later, on the 9th. Two weeks are over on the 23rd.
    assert "23.01.2026" in switch.letter("A", "message")
    assert [(each.date, each.amount) for each in proposed()] == [(on("2026-01-23"), 480)]
    assert switch.letter_kinds() == ["message"]


def test_a_credit_pays_the_next_abschlag_or_is_refunded_after_the_end(switch):
    switch.take("contracts", [switch.billed(**MANDATE), switch.ended("B", **MANDATE)])
    switch.take("open-items", [item("G", "Guthaben", "2025-12-01", 30, contract=number) for number in "AB"])

    switch.night("2026-01-12")

    assert sorted((each.direction, each.amount) for each in proposed()) == [("credit", 30), ("debit", 70)]


@pytest.mark.parametrize(("reminded", "first_letter"), [("2025-12-01", "threat"), ("", "reminder")])
def test_an_old_mahnung_counts_and_the_threat_is_sent_anew(switch, reminded, first_letter):
    switch.take("contracts", [switch.billed(Tarif="strom-basis")])
    switch.take("open-items", [EVERY_KIND[0] | {"Gemahnt am": reminded}])
    assert switch.account("A")["dunning"] == (
        {"stage": "reminded", "earliest_cut": None} if reminded else None
    )

    switch.night("2026-01-02")

    assert switch.letter_kinds() == [first_letter]
    Statute(switch.stored()).check(on("2026-01-02"))


def test_the_deadline_of_an_old_mahnung_is_kept(switch):
    switch.take("contracts", [switch.billed(Tarif="strom-basis", Fälligkeitstag=28)])
    switch.take("open-items", [EVERY_KIND[0] | {"Gemahnt am": "2025-12-29"}])

    # It arrives on 5 January, and ten days later is the 15th.
    switch.night("2026-01-15")
    assert switch.letter_kinds() == []
    switch.night("2026-01-16")
    assert switch.letter_kinds() == ["threat"]


def test_an_old_mahnung_counts_only_for_its_items_and_a_disputed_one_is_left_out(switch):
    switch.take("contracts", [switch.billed()])
    dunned = {"Gemahnt am": "2025-12-01"}
    switch.take(
        "open-items",
        [
            item("1", "Rechnung", "2025-11-01", 20, **dunned),
            item("2", "Rechnung", "2025-10-01", 500),
            item("3", "Rechnung", "2025-10-01", 900, Bestritten="ja", **dunned),
        ],
    )

    switch.night("2026-01-02")

    assert switch.letter_kinds() == ["reminder"]
    assert "522,50" in switch.letter("A", "reminder")


def test_interest_runs_from_the_takeover(switch):
    switch.take("contracts", [switch.ended(Tarif="strom-waerme", Zählwerke="HT+NT")])
    switch.take("open-items", [item("1", "Abschlag", "2025-03-15", 3650)])

    switch.night("2026-01-11", only="dunning")

    # Ten days at 1.27 + 5 percent.
    assert ("interest", "6.27") in switch.open_items()


def test_a_write_off_takes_back_the_items_vat_and_limitation_counts_from_its_due_date(switch):
    switch.take("contracts", [switch.ended()])
    switch.take("open-items", [item("1", "Rechnung", "2020-11-15", 116, **{"USt-Satz": "16 %"})])
    [entry] = collection.becoming_time_barred(on(SWITCH))

    credit = manual_postings.give_up(entry, None, "Verjährt", on("2026-01-05"), waive=False)

    assert credit.taxes == [["16", "-100.00", "-16.00"]]


def test_a_security_is_held_and_earns_interest_from_when_it_was_paid(switch):
    switch.take("contracts", [switch.billed()])
    switch.take("open-items", [item("S", "Sicherheit", "2025-06-30", 365)])
    switch.night("2026-01-02")
    assert (switch.account("A")["balance"], switch.letter_kinds()) == ("0.00", [])

    safeguards.release_security(switch.stored().pk, on("2026-01-02"), to_use=False)

    # 184 days of 2025 and 2 of 2026 at the Basiszinssatz of 1.27 %.
    assert switch.account("A")["balance"] == "-367.37"
    switch.audit()


def agreed(switch, art):
    switch.take("contracts", [switch.billed(Tarif="strom-basis")])
    switch.take("open-items", [EVERY_KIND[0] | {"Gemahnt am": "2025-12-01"}, EVERY_KIND[2]])
    plan = rates(art, 160, "2026-01-05", "2026-02-05", "2026-03-05")
    assert "3 neu" in switch.take("payment-plans", plan)
    assert "3 schon vorhanden" in switch.take("payment-plans", plan)


@pytest.mark.parametrize(("art", "dunning"), [("Ratenplan", None), ("Abwendungsvereinbarung", "agreement")])
def test_rates_that_are_paid_draw_no_letter(switch, art, dunning):
    agreed(switch, art)
    assert (switch.account("A")["dunning"] or {}).get("stage") == dunning

    switch.pay("A", "2026-01-05", 160)
    switch.pay("A", "2026-01-15", 100)
    switch.night("2026-01-30")

    assert switch.letter_kinds() == []
    assert switch.open_items() == [("invoice", "320.00"), ("fee", "2.50")]


def test_a_broken_agreement_ends_with_a_letter_and_the_threat_comes_anew(switch):
    agreed(switch, "Abwendungsvereinbarung")

    switch.night("2026-01-13")

    assert switch.letter_kinds() == ["agreement_ended", "threat"]
    assert "Damit endet Ihre Abwendungsvereinbarung, und" in switch.letter("A", "agreement_ended")


def test_rates_need_their_items_and_should_cover_them(switch):
    switch.take("contracts", [switch.billed()])
    plan = rates("Ratenplan", 100, "2026-01-05", "2026-02-05")

    with pytest.raises(CommandError, match=r"ergeben 200,00.*nur 0,00.*zuerst die offenen Posten"):
        switch.take("payment-plans", plan)
    switch.take("open-items", EVERY_KIND[:1])

    assert "Der Rest wird gemahnt. Betrifft: A." in switch.notes("payment-plans", plan)
