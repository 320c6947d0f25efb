from decimal import Decimal

import pytest

from tests.office import on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.sepa.proposals import proposed


@pytest.fixture
def batch(office):
    for number in "AB":
        office.contract(number, "2026-01-01", "2026-12-31", Abschlag=80, **with_mandate(number))
    office.night("2026-01-12")
    return bank.release("2026-01-12")


def open_items(office):
    return [(item["kind"], item["open"]) for item in office.account("A")["items"] if item["open"] != "0.00"]


def test_from_the_installment_over_debit_statement_and_return_to_a_transfer(office, batch):
    debit = batch.instructions.get(contract__number="A")
    bank.statement(office, "2026-01-15", bank.total("2026-01-15", batch))
    assert (bank.balance(office, "A"), bank.balance(office, "B")) == (0, 0)

    bank.statement(office, "2026-01-19", bank.returned("2026-01-19", debit, "MD06"), write=samples.mt940)
    office.night("2026-01-20")
    assert open_items(office) == [("installment", "80.00"), ("fee", "3.00")]
    assert Mandate.objects.get(reference="M-A").suspended_on == on("2026-01-19")
    for words in (
        "Der Lastschrift wurde widersprochen",
        "Zu zahlen: 83,00 €",
        "Wir buchen vorerst nicht mehr ab",
    ):
        assert words in office.letter("A", "returned_debit")
    assert not proposed().exists()

    payment = bank.transfer("2026-01-23", 83, "Vertragskonto A")
    bank.statement(office, "2026-01-23", payment, write=samples.volksbank_csv)
    assert open_items(office) == []
    office.audit()


def test_a_lack_of_funds_is_retried_once_on_the_day_that_the_letter_names(office, batch):
    debit = batch.instructions.get(contract__number="A")
    # The return comes in the same file as the money, and before it.
    bank.statement(
        office, "2026-01-16", bank.returned("2026-01-16", debit, "AM04"), bank.total("2026-01-15", batch)
    )
    office.night("2026-02-02", since="2026-01-16")

    assert "Wir buchen den Betrag am 05.02.2026" in office.letter("A", "returned_debit")
    retry = bank.release("2026-02-02").instructions.get()
    assert (retry.date, retry.total.amount) == (on("2026-02-05"), 83)

    bank.statement(office, "2026-02-09", bank.returned("2026-02-09", retry, "AM04", "2.50"))
    bank.statement(office, "2026-02-09", bank.collected("2026-02-05", retry))
    assert bank.balance(office, "A") == Decimal("85.50")
    assert Mandate.objects.get(reference="M-A").suspended_on
    office.audit()


def test_a_retry_goes_with_an_agreed_rate_that_follows_closely(office):
    office.contract("A", "2025-01-01", "2026-12-31", "2026-01-02", Abschlag=0, **with_mandate("A"))
    debt = {"Vertragskonto": "A", "Beleg": "X", "Art": "Rechnung", "Fällig": "31.07.2025", "Betrag": 100}
    office.load("open-items", [debt], "2026-01-02")
    rate = {"Vertragskonto": "A", "Art": "Ratenplan", "Betrag": 50}
    office.load(
        "payment-plans", [rate | {"Fällig": day} for day in ("09.01.2026", "09.02.2026")], "2026-01-02"
    )
    office.night("2026-01-05")
    debit = bank.release("2026-01-05").instructions.get()

    bank.statement(
        office, "2026-01-16", bank.collected("2026-01-09", debit), bank.returned("2026-01-16", debit, "AM04")
    )
    office.night("2026-02-04", since="2026-01-16")

    # By itself, the retry would be on 5 February.
    assert "Wir buchen den Betrag am 09.02.2026" in office.letter("A", "returned_debit")
    retry = bank.release("2026-02-04").instructions.get()
    assert (retry.date, retry.total.amount) == (on("2026-02-09"), 103)


def test_a_return_without_an_end_to_end_id_is_found_by_its_mandate(office, batch):
    debit = batch.instructions.get(contract__number="A")
    bank.statement(office, "2026-01-19", bank.returned("2026-01-19", debit, "AC04", end_to_end_id=""))

    assert open_items(office) == [("installment", "80.00"), ("fee", "3.00")]


@pytest.mark.parametrize("reason", ["FF01", "BE04", "RR01", "RR02", "RR03", "DNOR", "CNOR", "XY99", ""])
def test_the_customer_does_not_pay_for_a_faulty_order_or_an_unknown_reason(office, batch, reason):
    debit = batch.instructions.get(contract__number="A")
    bank.statement(office, "2026-01-19", bank.returned("2026-01-19", debit, reason))

    assert open_items(office) == [("installment", "80.00")]


def test_a_refused_debit_under_the_key_for_other_reasons_is_not_tried_again(office, batch):
    line = bank.returned("2026-01-19", batch.instructions.get(contract__number="A"), "MS02", iban="", name="")
    content = samples.mt940([line], account=bank.OURS).replace("\r\n:62F", "?34914\r\n:62F")
    office.load("bank", content, "2026-01-19")

    assert Mandate.objects.get(reference="M-A").suspended_on == on("2026-01-19")
