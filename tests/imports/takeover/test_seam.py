"""Nothing is counted twice or demanded unannounced where the two systems meet."""

from decimal import Decimal

import pytest

from tests.clerk import text
from tests.imports.takeover.old_system import MANDATE, SWITCH, item
from tests.office import on
from tests.payments import bank
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.ledger import manual_postings
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine
from zaehlwerk.payments.sepa.proposals import proposed

PAID = {"Gezahlte Abschläge": 1200}


def test_a_computed_abschlag_is_announced_two_weeks_before_it_is_due(switch):
    switch.take("contracts", [switch.billed(Abschlag="", **MANDATE), switch.billed("B", Abschlag="")])
    assert (switch.account("A")["installment"], switch.letter_kinds()) == ("102.00", [])

    for day in ("2026-01-01", "2026-01-12", "2026-01-26"):
        switch.night(day)
    assert not proposed().exists()
    switch.night("2026-02-10")

    assert switch.letter_kinds() == switch.letter_kinds("B") == ["installment_plan"]
    assert [(each.date, each.amount) for each in proposed()] == [(on("2026-02-16"), 102)]


def test_a_booking_from_before_the_takeover_waits_until_a_clerk_leaves_it_there(switch, clerk):
    switch.take("contracts", [switch.running("700001", **PAID)])
    bookings = [bank.transfer(day, 100, "Vertragskonto 700001") for day in ("2025-12-15", "2026-01-02")]

    bank.statement(switch, "2026-01-02", *bookings)
    assert bank.states() == ["open", "assigned"]
    early = BankLine.objects.earliest("date")
    assert "Vor der Übernahme gebucht" in text(clerk.get("backoffice:bank_line", early.pk))

    assert "1 Umsatz ist erledigt" in text(
        clerk.bulk(BankLine, "leave_to_old_system", BankLine.objects.all())
    )
    assert (bank.states(), bank.balance(switch, "700001")) == (["covered", "assigned"], -100)
    clerk.post("backoffice:bank_line", early.pk, wish="reopen")
    clerk.post("backoffice:bank_line", early.pk, account_0="700001")
    assert bank.balance(switch, "700001") == -200


def test_an_earlier_booking_is_posted_where_the_old_system_brought_nothing_that_could_contain_it(switch):
    switch.take("contracts", [switch.row("700001")])

    bank.statement(switch, SWITCH, bank.transfer("2025-12-15", 100, "Vertragskonto 700001"))

    assert bank.states() == ["assigned"]


def test_a_table_of_payments_warns_of_those_from_before(switch):
    switch.take("contracts", [switch.running(**PAID)])

    notes = switch.notes("payments", [{"Vertragskonto": "A", "Datum": "2025-12-15", "Betrag": 100}])

    assert "1 Zahlung liegt vor der Übernahme" in notes


@pytest.mark.parametrize("has_own_debit", [False, True])
def test_the_return_of_the_old_systems_debit_waits_and_leaves_our_own_alone(switch, has_own_debit):
    switch.take("contracts", [switch.billed(**MANDATE)])
    if has_own_debit:
        switch.night("2026-01-12")
        bank.statement(
            switch, "2026-01-15", bank.collected("2026-01-15", bank.release("2026-01-12").instructions.get())
        )
    marks = {"mandate_reference": "M-1", "end_to_end_id": "SAP-4711", "date": on("2026-01-20")}

    bank.statement(switch, "2026-01-20", bank.samples.returned_debit("100.00", "3.00", "MD06", **marks))

    line = BankLine.objects.get(is_return=True)
    assert (line.state, switch.open_items(), switch.letter_kinds()) == ("open", [], [])
    queue.assign(line.pk, {switch.stored(): Decimal(103)}, on("2026-01-21"))
    assert switch.open_items() == [("return", "100.00"), ("fee", "3.00")]


def test_a_payment_waits_while_the_debt_that_the_old_system_states_is_not_loaded(switch):
    notes = switch.notes("contracts", [switch.ended("700001", Saldo="480,00", **MANDATE)])

    bank.statement(switch, "2026-01-05", bank.transfer("2026-01-05", 480, "Vertragskonto 700001"))

    assert "„Saldo“ wird nicht gebucht" in notes
    assert (bank.states(), bank.balance(switch, "700001")) == (["open"], 0)


@pytest.mark.parametrize("way_out", ["item", "refund"])
def test_money_on_a_contract_that_the_old_system_closed_is_not_refunded_unasked(switch, way_out):
    switch.take("contracts", [switch.ended(**MANDATE)])
    switch.pay("A", "2026-01-05", 480)

    switch.night("2026-01-06")
    assert [each["reason"] for each in switch.account("A")["clarifications"]] == ["old_account"]
    assert not proposed().exists()

    if way_out == "item":
        switch.take("open-items", [item("1", "Rechnung", "2025-11-15", 480)], "2026-01-06")
    else:
        manual_postings.order_refund(switch.stored(), on("2026-01-06"))
    switch.night("2026-01-07")
    assert switch.account("A")["clarifications"] == []
    assert [each.amount for each in proposed()] == ([] if way_out == "item" else [480])


@pytest.mark.parametrize(("start", "is_held"), [("2024-07-01", True), ("2024-07-02", False)])
def test_a_period_half_as_long_again_as_the_turnus_draws_a_note_and_is_held(switch, start, is_held):
    notes = switch.notes("contracts", [switch.running(Lieferbeginn=start, **{"Abgerechnet bis": ""}, **PAID)])
    switch.read("A", start, 0, Art="Einzug")
    switch.read("A", "2025-12-31", 5480)

    switch.night(SWITCH, only="billing")

    account = switch.account("A")
    assert ("Fehlt „Abgerechnet bis“?" in notes) is is_held
    assert (len(account["clarifications"]), len(account["invoices"])) == ((1, 0) if is_held else (0, 1))


@pytest.mark.parametrize(("last_debit", "debits"), [("", 0), ("2025-12-15", 1)])
def test_without_a_last_debit_a_mandate_lapses_36_months_after_its_date(switch, last_debit, debits):
    row = switch.billed(**MANDATE | {"Mandatsdatum": "2015-03-01", "Letzter Einzug": last_debit})
    notes = switch.notes("contracts", [row])

    switch.night("2026-01-12")

    assert (proposed().count(), "verfallen" in notes) == (debits, not debits)


def test_an_estimate_of_the_old_system_that_was_too_high_is_credited(switch, clerk):
    switch.take("contracts", [switch.running(**PAID)])
    switch.read("A", "2023-12-31", 1000)
    switch.read("A", "2024-12-31", 9000, Art="Ersatzwert")
    switch.read("A", "2025-12-31", 8310)
    switch.night(SWITCH, only="billing")
    case, contract = Clarification.objects.get(reason="lower_reading"), switch.stored()
    assert "Alte Schätzung gutschreiben" in text(clerk.get("backoffice:clarification", case.pk))

    route = "backoffice:account_alte-schaetzung"
    [field] = [each for each in clerk.get(route, contract.pk).context["form"] if each.name != "confirmed"]
    asked = text(clerk.post(route, contract.pk, **{field.name: 4660}))
    clerk.insist(route, contract.pk, **{field.name: 4660})
    switch.night("2026-02-10", only="contracts,billing")

    # Ten kWh a day make 4,660 at the end of 2024, and 4,340 kWh × 0.25 × 1.19 were billed too much.
    assert (field.value(), "1.291,15" in asked) == ("4660", True)
    assert "Ihre Gutschrift: 1.291,15" in switch.letter("A", "credit_note")
    assert (switch.bill()["kwh"], switch.bill()["gross"]) == (3650, "1228.68")
    assert "niedrigeren Stand" in text(clerk.insist(route, contract.pk, **{field.name: 4660}))
    switch.audit()
