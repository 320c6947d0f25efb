"""Vorauszahlung, security, collection, theft and termination."""

from decimal import Decimal

import pytest

from tests.dunning.debtor import USUAL, Debtor
from tests.office import on
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import Period
from zaehlwerk.dunning import collection, disconnection, protection, safeguards
from zaehlwerk.dunning.law.facts import BlockKind
from zaehlwerk.tariffs.models import FeeKind, Tariff
from zaehlwerk.workflows import arrears


def installments(debtor):
    return [each["due_date"] for each in debtor.account["items"] if each["kind"] == "installment"]


def test_prepayment_begins_with_notice_and_ends_after_punctual_months(debtor):
    Tariff.objects.update(prepayment_ends_months=3)
    debtor.pay(900)
    with pytest.raises(Refusal, match=r"§ 14 Abs\. 2"):
        debtor.do(safeguards.demand_prepayment, Decimal(500), 1, "Schulden")
    with pytest.raises(Refusal, match="höchstens 1"):
        debtor.do(safeguards.demand_prepayment, None, 2, "Schulden")
    debtor.do(safeguards.demand_prepayment, Decimal(100), 1, "Frühere Schulden")
    for words in (
        "Frühere Schulden",
        "100,00 € zu jedem Monatsersten, ab dem 01.02.2026",
        "3 Monate lang pünktlich",
    ):
        assert words in debtor.letter("prepayment")

    for day in ("2026-01-02", "2026-03-31", "2026-04-01", "2026-06-10"):
        debtor.night(day, ("safeguards", *USUAL))
    assert [day[:7] for day in installments(debtor)] == [f"2026-0{month}" for month in range(1, 7)]
    assert (installments(debtor)[3], installments(debtor)[5]) == ("2026-04-01", "2026-06-15")


def test_a_security_earns_interest_and_is_used_only_after_a_warning(debtor):
    with pytest.raises(Refusal, match="drei Monatsbeträge"):
        debtor.do(safeguards.demand_security, Decimal(1000), "Schulden")
    debtor.do(safeguards.demand_security, Decimal(300), "Frühere Schulden")
    debtor.night("2026-01-02")
    debtor.pay(300)
    debtor.night("2026-01-22")
    assert "Ihre Sicherheit verwerten" in debtor.letter("reminder")
    for to_use in (True, False):
        with pytest.raises(Refusal, match=r"§ 15 Abs\. 3"):
            debtor.do(safeguards.release_security, to_use=to_use)

    debtor.today = on("2026-02-10")
    debtor.do(safeguards.release_security, to_use=True)
    # 300 € at 1.27 % for 39 days
    assert (debtor.stage, debtor.amounts("interest"), debtor.account["balance"]) == (
        None,
        ["-0.41"],
        "-197.91",
    )
    postings = Journal(Period(on("2026-02-01"), on("2026-02-28"))).postings
    booked = {each.purpose: str(amount) for each, amount in postings}
    assert (booked["interest_paid"], booked["deposits"], "interest" in booked) == ("-0.41", "-300.00", False)
    debtor.office.audit()


def test_a_security_waits_for_the_final_bill_to_be_paid(office):
    debtor = Debtor(office)
    debtor.do(safeguards.demand_security, Decimal(200), "Schulden")
    debtor.pay(200)
    Contract.objects.update(supply_end=on("2026-01-10"))
    office.read("A", "2026-01-10", 1070)
    debtor.night("2026-01-12", ("billing", "safeguards", *USUAL))
    assert debtor.amounts("deposit") == ["200.00"]
    debtor.pay(debtor.account["balance"])
    debtor.night(jobs=("safeguards",))
    assert sorted(debtor.amounts("deposit")) == ["-200.00", "200.00"]


def test_calls_and_visits_are_logged_with_their_fees(office):
    debtor = Debtor(office, Tarif="strom-waerme").reach("reminded")
    debtor.do(collection.note_attempt, FeeKind.PHONE_COLLECTION, "Nicht erreicht", charge=True)
    debtor.do(collection.note_attempt, FeeKind.FIELD_COLLECTION, "Zahlt Freitag", charge=False)
    assert sorted(debtor.amounts("fee")) == ["2.00", "8.00"]
    assert debtor.contract.events.filter(text__endswith="Zahlt Freitag").exists()


def test_a_failed_attempt_costs_its_fee_and_needs_a_new_approval(office):
    debtor = Debtor(office, Tarif="gas-basis")
    debtor.wait_for("ordered")
    debtor.statute.note_failure()
    debtor.do(disconnection.report_failure, debtor.today)
    assert (debtor.stage, debtor.amounts("fee")) == ("announced", ["2.50", "30.00"])


def test_theft_needs_no_warning_and_money_does_not_end_the_cut(debtor):
    disconnection.order_for_theft(debtor.pk, "Zähler überbrückt", on("2026-01-09"))
    assert disconnection.report_cut(debtor.pk, on("2026-01-09"), on("2026-01-09"))
    debtor.office.pay("A", "2026-01-09", 500)
    assert debtor.stage == "disconnected"
    debtor.today = on("2026-01-12")
    debtor.do(disconnection.cancel_order, "Zähler getauscht")
    assert (debtor.stage, debtor.orders) == (None, ["cut", "restore"])


def test_termination_needs_repeated_default_a_warning_and_no_hardship(debtor):
    with pytest.raises(Refusal, match="Nötig sind 200,00"):
        debtor.reach("reminded").do(arrears.threaten_termination)
    debtor.night("2026-02-17")
    with pytest.raises(Refusal, match="nicht angedroht"):
        debtor.do(arrears.terminate_for_default)
    debtor.do(arrears.threaten_termination)
    debtor.night("2026-02-17")
    debtor.today = on("2026-03-09")
    with pytest.raises(Refusal, match=r"frühestens am 10\.03\.2026"):
        debtor.do(arrears.terminate_for_default)

    debtor.today = on("2026-03-10")
    debtor.do(protection.block, BlockKind.HARDSHIP, "Dialyse", None)
    with pytest.raises(Refusal, match="Härtefall"):
        debtor.do(arrears.terminate_for_default)
    debtor.do_with(protection.lift, debtor.contract.blocks.get())
    assert debtor.do(arrears.terminate_for_default) == on("2026-03-16")
    assert debtor.stage == "reminded"


def test_terms_may_allow_termination_after_fourteen_days(office):
    Tariff.objects.update(termination_after_days=14)
    debtor = Debtor(office, Tarif="gas-online").reach("threatened")
    assert debtor.do(arrears.threaten_termination) == on("2026-03-10")
    assert "nicht vor dem 10.03.2026" in debtor.letter("termination_threat")


def test_an_ended_contract_is_dunned_but_not_threatened_and_then_handed_over(office):
    debtor = Debtor(office, start="2025-01-01", taken_over="2026-01-01", Lieferende="2025-12-31")
    office.read("A", "2025-12-31", 3500)
    debtor.night("2026-01-02", ("billing", *USUAL))
    for month in range(2, 7):
        debtor.night(f"2026-0{month}-02")
    assert (len(debtor.letters("reminder")), debtor.letters("threat")) == (3, [])

    debtor.do(collection.hand_over, "Inkasso Nord")
    rows = [
        dict(zip(collection.HEADERS, row, strict=True)) for row in collection.handed_over_rows(debtor.today)
    ]
    assert (debtor.stage, sum(row["Offen"] for row in rows)) == (None, Decimal(debtor.account["balance"]))
    assert not collection.becoming_time_barred(on("2029-06-30")).exists()
    assert collection.becoming_time_barred(on("2029-07-01")).count() == 4
