"""Nobody is dunned for what we have given time for, or while their money may lie with us."""

import pytest

from tests.office import on, with_mandate
from tests.payments import bank
from tests.rates import carry_rates_into
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine

STEPS = "installments,payments,dunning,documents"


def kinds(office):
    return [letter["kind"] for letter in office.account("A")["letters"]]


def test_the_letter_about_a_returned_debit_is_the_only_one_until_its_deadline(office):
    carry_rates_into(2027)
    office.contract("A", "2027-01-01", "2027-12-31", Abschlag=100, **with_mandate("A", "2027-01-01"))
    office.night("2027-01-11", only=STEPS)
    debit = bank.release("2027-01-11").instructions.get()
    bank.statement(office, "2027-01-15", bank.collected("2027-01-15", debit))
    bank.statement(office, "2027-02-03", bank.returned("2027-02-03", debit, "MD06"))
    office.night("2027-02-04", only=STEPS)
    office.pay("A", "2027-02-15", 100, "Abschlag Februar 2027")

    for day in ("2027-02-22", "2027-02-23", "2027-02-24"):
        office.night(day, only=STEPS)
    assert (kinds(office), bank.balance(office, "A")) == (["returned_debit"], 103)

    office.night("2027-03-04", only=STEPS)
    assert kinds(office) == ["returned_debit", "reminder"]


def test_a_letter_written_after_the_night_names_the_day_on_which_the_debit_then_comes(office):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=100, **with_mandate("A"))
    office.night("2026-01-12", only=STEPS)
    debit = bank.release("2026-01-12").instructions.get()
    office.night("2026-01-19", only=STEPS)
    entries = bank.collected("2026-01-15", debit), bank.returned("2026-01-16", debit, "AM04")
    bank.statement(office, "2026-01-19", *entries)
    office.night("2026-01-20", only=STEPS)
    office.night("2026-02-04", only=STEPS)

    # Sent on Tuesday the 20th, it arrives four Werktage later, on the 26th.
    assert "Zu zahlen: 103,00 € Wir buchen den Betrag am 09.02.2026" in office.letter("A", "returned_debit")
    again = bank.release("2026-02-04").instructions.get()
    assert (again.date, again.total.amount) == (on("2026-02-09"), 103)


@pytest.mark.parametrize("purpose", ["2000417 und 2000555", "Rechnung 2000417", "Erika Beispiel Lindenweg 1"])
def test_a_waiting_transfer_that_names_the_account_stops_its_dunning(office, purpose):
    office.contract("2000417", "2026-01-01", "2026-12-31", Abschlag=100)
    office.contract("2000555", "2026-01-01", "2026-12-31", Abschlag=0, Name="Probe")
    bank.statement(office, "2026-01-14", bank.transfer("2026-01-14", 100, purpose, name="Jobcenter"))

    office.night("2026-02-02", only=STEPS)
    assert office.account("2000417")["letters"] == []

    queue.set_aside(BankLine.objects.get(state="open").pk)
    office.night("2026-02-03", only=STEPS)
    assert [letter["kind"] for letter in office.account("2000417")["letters"]] == ["reminder"]
