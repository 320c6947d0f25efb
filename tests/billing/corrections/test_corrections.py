"""Storno and new bills. A year of 2,000 kWh costs 947.13 €, and 100 kWh more or less 39.51 €."""

from decimal import Decimal

import pytest

from tests.clerk import text
from tests.desk import last_bill, lines
from tests.office import IBAN, on
from tests.payments import bank
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill, Correction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import NumberRange
from zaehlwerk.core.period import Period
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.models import Arrangement, Entry
from zaehlwerk.payments.models import Direction

YEAR, STEP = Decimal("947.13"), Decimal("39.51")
END, DAY = "2025-12-31", "2026-03-02"


def taken_over(desk, number, start="2025-01-01", cutoff=END, **columns):
    return desk.contract(number, start, cutoff, Abschlag=0, **columns)


def billed(desk, *numbers, **columns):
    contracts = [taken_over(desk, number, **columns) for number in numbers]
    for contract in contracts:
        desk.shows(contract, END, 3000)
    desk.night("2026-01-05")
    return contracts


def propose(desk, contract, day=DAY, bill=None, **values):
    desk.act(
        day, contract, "storno", bill=(bill or last_bill(contract)).pk, reason="Falsch abgelesen.", **values
    )
    return contract.corrections.latest("pk")


def release(desk, day=DAY):
    return desk.post(day, "backoffice:correction", Correction.objects.latest("pk").pk)


def correct(desk, contract, value, day=DAY):
    desk.shows(contract, END, value)
    propose(desk, contract, day)
    assert "Freigegeben und gebucht: 1 Vertrag" in release(desk, day)
    desk.audit()


def still_open(contract):
    return [(each.kind, each.open.amount) for each in contract.entries.unsettled()]


def vat(first_day, last_day, label):
    summary = Journal(Period(on(first_day), on(last_day))).vat_summary
    return [(str(line.net), str(line.vat)) for line in summary if line.label == label]


def test_the_preview_stores_nothing_and_can_be_dropped(desk):
    [contract] = billed(desk, "A")

    def stored():
        return [
            list(model.objects.order_by("pk").values())
            for model in (Bill, Entry, Document, NumberRange, Contract)
        ]

    before = stored()
    desk.shows(contract, END, 2900)
    item = propose(desk, contract)
    assert (item.old_kwh, item.new_kwh, item.difference) == (2000, 1900, -STEP)
    assert "verworfen" in desk.post(DAY, "backoffice:correction", item.correction_id, wish="drop")
    assert "Es wurde nichts gebucht" in release(desk)
    assert stored() == before


def test_an_unpaid_bill_is_replaced_and_its_month_shows_only_the_new_one(desk):
    [contract] = billed(desk, "A")
    old = last_bill(contract)
    correct(desk, contract, 2900)

    assert still_open(contract) == [("invoice", YEAR - STEP)]
    assert [(each["kind"], each["cancelled"]) for each in desk.account("A")["invoices"]] == [
        ("annual", True), ("cancellation", False), ("annual", False),
    ]  # fmt: skip
    assert old.number in desk.said(contract, "cancellation")
    assert old.number in desk.said(contract, "invoice")
    assert Document.objects.get(pk=old.document_id).file
    # December is open, so it takes the corrected bill: 795.91 - 33.20 EUR, and 151.22 - 6.31 EUR of VAT.
    assert vat("2025-12-01", "2025-12-31", "Rechnungen und Stornos") == [("762.71", "144.91")]
    assert vat("2026-01-01", "2026-03-31", "Rechnungen und Stornos") == []


@pytest.mark.parametrize(("value", "left"), [(3100, ("invoice", STEP)), (2900, ("cancellation", -STEP))])
def test_what_was_paid_goes_to_the_new_bill(desk, value, left):
    [contract] = billed(desk, "A")
    desk.pay("A", "2026-01-20", str(YEAR))
    correct(desk, contract, value)
    assert still_open(contract) == [left]


def test_abschlaege_are_deducted_again_and_a_refund_is_not_paid_twice(desk):
    contract = desk.contract("A", Abschlag=100, IBAN=IBAN, Mandatsreferenz="M", Mandatsdatum="2025-01-01")
    desk.pay("A", "2025-01-02", 1200)
    desk.night("2025-12-15", only="installments")
    desk.shows(contract, END, 3000)
    desk.night("2026-01-05")
    batch = bank.release("2026-01-06", Direction.CREDIT)
    bank.statement(desk, "2026-01-06", bank.total("2026-01-06", batch))
    assert batch.total.amount == 1200 - YEAR

    correct(desk, contract, 3100, "2026-02-02")
    assert last_bill(contract).paid.amount == 1200
    assert desk.balance(contract) == STEP
    assert vat("2026-02-01", "2026-02-28", "In Rechnungen abgezogene Abschläge") == []
    assert vat("2026-02-01", "2026-02-28", "Erhaltene Abschläge") == []


@pytest.mark.parametrize(("value", "difference"), [(3100, STEP), (2900, -STEP)])
def test_a_debit_under_way_is_not_asked_for_again(desk, value, difference):
    [contract] = billed(desk, "A", IBAN=IBAN, Mandatsreferenz="M", Mandatsdatum="2025-01-01")
    desk.night("2026-01-21", only="payments")
    batch = bank.release("2026-01-21")
    correct(desk, contract, value, "2026-01-22")
    assert Decimal(last_bill(contract).document.content["settlement"]["payable"]) == max(difference, 0)

    bank.statement(desk, "2026-01-27", bank.total("2026-01-27", batch))
    assert [amount for _, amount in still_open(contract)] == [difference]
    desk.audit()


def test_a_write_off_goes_with_its_bill(desk):
    [contract] = billed(desk, "A")
    manual_postings.give_up(last_bill(contract).entry, None, "Verzogen", on("2026-02-02"), waive=False)
    correct(desk, contract, 2900)
    assert still_open(contract) == [("invoice", YEAR - STEP)]
    assert vat("2026-03-01", "2026-03-31", "Ausbuchungen") == [("795.91", "151.22")]


@pytest.mark.parametrize(
    ("value", "last_rates"), [(2900, ["400", "107.62"]), (4000, ["400", "147.13", "395.08"])]
)
def test_agreed_rates_go_on_and_only_their_number_changes(desk, value, last_rates):
    [contract] = billed(desk, "A")
    rates = [["2026-02-01", "400"], ["2026-04-01", "400"], ["2026-05-01", "147.13"]]
    plan = Arrangement.objects.create(contract=contract, kind="plan", agreed_on=on("2026-01-20"), rates=rates)
    contract.entries.update(arrangement=plan)
    desk.pay("A", "2026-02-01", 400, "Rate")
    correct(desk, contract, value)

    plan.refresh_from_db()
    assert [amount for _, amount in plan.schedule[1:]] == list(map(Decimal, last_rates))
    assert last_bill(contract).entry.arrangement == plan


def two_years(desk):
    contract = taken_over(desk, "A", "2024-01-01", "2024-12-31")
    desk.shows(contract, "2024-12-31", 3000)
    desk.shows(contract, END, 5000)
    for day in ("2025-07-01", "2026-01-05"):
        desk.night(day, only="billing")
    return contract, contract.bills.earliest("start")


def test_the_bills_that_follow_are_corrected_too_if_the_error_can_be_traced(desk):
    contract, first = two_years(desk)
    before = desk.balance(contract)
    desk.shows(contract, "2024-12-31", 3100)
    assert "letzten Ablesezeitraum ab dem 01.01.2025" in propose(desk, contract, bill=first).problem

    propose(desk, contract, bill=first, traceable="on")
    release(desk)
    assert [each.kwh for each in contract.bills.filter(is_valid=True).order_by("start")] == [2100, 1900]
    assert desk.balance(contract) == before
    desk.audit()


@pytest.mark.parametrize(
    ("day", "value", "problem"),
    [
        ("2028-01-01", 4900, "höchstens drei Jahre zurück, also ab dem 01.01.2025"),
        ("2027-06-01", 5100, "vor dem 01.06.2024 ist nichts nachzufordern"),
        ("2027-01-01", 5100, ""),
    ],
)
def test_no_correction_reaches_back_more_than_three_years(desk, day, value, problem):
    contract, first = two_years(desk)
    desk.shows(contract, END, value)
    item = propose(desk, contract, day, first, traceable="on")
    assert problem in item.problem
    assert item.state == ("failed" if problem else "tried")


def test_a_corrected_reading_proposes_it_and_a_harmless_one_does_not(desk):
    changed, confirmed = billed(desk, "A", "B")
    desk.shows(changed, END, 2900)
    desk.shows(confirmed, END, 3000)
    desk.night("2026-01-06")

    assert [(each.state, each.difference) for each in changed.corrections.all()] == [("tried", -STEP)]
    assert not confirmed.corrections.filter(state="tried").exists()
    assert Bill.objects.count() == 2


def test_of_many_only_those_are_posted_that_come_out_as_the_clerk_saw_them(desk):
    changed, failing, same = contracts = billed(desk, "A", "B", "C")
    for contract in contracts:
        desk.shows(contract, END, 2900)
    with desk.at(DAY) as clerk:
        clerk.bulk(Bill, "correct", Bill.objects.all())
        page = text(clerk.post("backoffice:propose_correction", reason="Falsch abgelesen."))
        assert "3, zusammen -118,53 € Unterschied" in page.replace("−", "-")
        assert "Falsch abgelesen." in text(clerk.get("admin:billing_correction_changelist"))
        assert "Wartet auf Freigabe" in text(clerk.get("admin:billing_correctionitem_changelist"))
    desk.shows(changed, END, 2800)
    corrections.cancel_only(last_bill(failing), "Falsches Ende.", on(DAY), traceable=False)
    page = release(desk)

    assert "Freigegeben und gebucht: 1 Vertrag. Nicht gebucht: 1 Vertrag." in page
    assert [each.corrections.get().state for each in contracts] == ["tried", "dropped", "done"]
    assert [desk.balance(each) for each in (changed, same)] == [YEAR, YEAR - STEP]
    desk.audit()


def test_a_refusal_for_one_contract_lets_no_changed_result_of_another_through(desk):
    changed = taken_over(desk, "B")
    desk.shows(changed, END, 3000)
    too_old = taken_over(desk, "C", "2024-01-01", "2024-12-31")
    desk.shows(too_old, "2024-12-31", 3000)
    desk.night("2026-01-05", only="billing")
    correction = corrections.propose(Bill.objects.all(), "Prüfung", on("2027-06-01"), traceable=True)
    desk.night("2027-06-01", only="contracts")
    desk.shows(changed, END, 3100)
    desk.shows(too_old, "2024-12-31", 3100)
    desk.post("2027-06-01", "backoffice:correction", correction.pk)

    assert [each.state for each in correction.items.order_by("contract")] == ["tried", "failed"]


def test_a_cancelled_schlussrechnung_lets_the_contract_go_on_in_its_rhythm(desk):
    contract = desk.sign("strom-natur")
    desk.act("2025-07-01", contract, "umzug", last_day="2025-07-31", reach="none")
    desk.shows(contract, "2025-07-31", 1000)
    desk.night("2025-08-01", only="billing")
    page = desk.act(
        "2025-08-04", contract, "storno", bill=last_bill(contract).pk, reason="Kein Auszug.", wish="cancel"
    )
    assert "ist storniert" in page
    desk.act("2025-08-04", contract, "kuendigung-ruecknahme")

    assert (contract.billed_until, contract.next_cutoff) == (None, on("2026-01-31"))
    desk.audit()


def test_a_bonus_is_credited_again_on_the_new_bill(desk):
    contract = desk.sign("strom-natur")
    desk.shows(contract, "2026-01-31", 2500)
    desk.night("2026-02-02", only="billing")
    assert propose(desk, contract).difference == 0
    release(desk)
    assert (contract.bills.count(), lines(last_bill(contract), "Treuebonus")) == (3, [Decimal("-42.02")])
