from dataclasses import replace
from decimal import Decimal

import pytest

from tests.accounting.months import owed
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.ledger import counter
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine, Direction
from zaehlwerk.payments.sepa.proposals import proposed

DAY, LATER = "2026-01-15", "2026-01-16"


@pytest.fixture
def batch(office):
    for number in ("V100", "V200"):
        office.contract(number, "2026-01-01", "2026-12-31", Abschlag=80, **with_mandate(number))
    office.night("2026-01-12")
    return bank.release("2026-01-12")


@pytest.fixture
def credit(batch):
    return bank.collected(DAY, batch.instructions.get(contract__number="V100"), mandate_reference="M-V100")


def storno(booking, **fields):
    return replace(booking, amount=-booking.amount, is_reversal=True, **{"date": on(LATER)} | fields)


def open_items(office, number="V100"):
    return [
        (item["kind"], item["open"]) for item in office.account(number)["items"] if item["open"] != "0.00"
    ]


@pytest.mark.parametrize("write", [samples.camt, samples.mt940])
@pytest.mark.parametrize("dropped", ["end_to_end_id", "mandate_reference"])
def test_the_storno_of_our_debit_opens_its_item_and_costs_nothing(office, credit, write, dropped):
    credit = replace(credit, **{dropped: ""})
    for _ in range(2):
        bank.statement(office, LATER, credit, storno(credit, purpose="Auftrag zurueckgewiesen"), write=write)

    assert (open_items(office), bank.states()) == ([("installment", "80.00")], ["sepa", "sepa"])
    assert "Die Bank hat die Buchung storniert" in office.letter("V100", "returned_debit")
    office.audit()


def test_the_storno_of_a_debit_whose_line_does_not_name_its_order(office, credit):
    credit = replace(credit, end_to_end_id="")
    bank.statement(office, DAY, credit)
    BankLine.objects.update(instruction=None)
    bank.statement(office, LATER, storno(credit))

    assert open_items(office) == [("installment", "80.00")]


def test_the_storno_of_one_debit_of_a_file_booked_as_a_sum(office, batch, credit):
    bank.statement(office, LATER, bank.total(DAY, batch), storno(credit))

    assert (open_items(office), open_items(office, "V200")) == ([("installment", "80.00")], [])
    office.audit()


def test_the_storno_of_a_whole_file(office, batch):
    total = bank.total(DAY, batch, batch_id=batch.reference)
    bank.statement(office, LATER, total, storno(total))

    assert open_items(office) == open_items(office, "V200") == [("installment", "80.00")]
    office.audit()


def test_the_storno_of_a_debit_booked_twice_leaves_the_payment(office, credit):
    for reference in "12":
        bank.statement(office, DAY, replace(credit, bank_reference=reference), kind="054")
    bank.statement(office, LATER, storno(credit))

    assert (open_items(office), bank.states()) == ([], ["sepa", "covered", "covered"])
    office.audit()


@pytest.mark.parametrize("files", [[(0, 1)], [(1,), (0,)]], ids=["one file", "the Storno first"])
def test_a_transfer_and_its_storno(office, files):
    office.contract("V100", "2026-01-01", "2026-12-31")
    payment = bank.transfer(DAY, 80, "V100")
    for indexes in files:
        bank.statement(office, LATER, *((payment, storno(payment))[index] for index in indexes))

    assert (bank.balance(office, "V100"), bank.states()) == (0, ["covered", "covered"])
    office.audit()


def test_a_refund_that_the_bank_took_back_is_proposed_again(office):
    contract = office.contract("V100", "2026-01-01", "2026-12-31", **with_mandate("1"))
    bank.statement(office, "2026-01-02", bank.transfer("2026-01-02", 50, "V100"))
    counter.order_refund(contract, on("2026-01-02"))
    office.night("2026-01-02")
    refund = bank.release("2026-01-02", Direction.CREDIT).instructions.get()
    paid = bank.transfer("2026-01-02", -50, iban=IBAN, end_to_end_id=refund.end_to_end_id)
    bank.statement(office, "2026-01-05", paid, storno(paid, date=on("2026-01-05")))
    office.night("2026-01-05")

    assert (bank.balance(office, "V100"), proposed().get().total.amount) == (-50, 50)
    office.audit()


def test_a_storno_that_a_clerk_assigns_takes_the_payment_back(office):
    contract = office.contract("700001", "2026-01-01", "2026-12-31", Abschlag=80)
    office.night("2026-01-15", only="installments")
    bank.statement(office, "2026-01-15", bank.transfer("2026-01-15", 80, "700001"))
    bank.statement(
        office, "2026-01-16", bank.transfer("2026-01-16", -80, "Storno", iban="", name="", is_reversal=True)
    )

    queue.assign(BankLine.objects.get(state="open").pk, {contract: Decimal(80)}, on("2026-01-19"))

    assert [(each["kind"], each["open"]) for each in office.account("700001")["items"]] == [
        ("installment", "80.00"),
        ("reversal", "0.00"),
    ]
    office.audit()


def test_a_storno_counts_for_the_month_in_which_the_bank_booked_it(office):
    office.contract("700001", "2026-01-01", "2026-12-31", Abschlag=119)
    office.night("2026-01-15", only="installments")
    bank.statement(office, "2026-01-29", bank.transfer("2026-01-29", 119, "700001"))

    bank.statement(office, "2026-02-02", bank.transfer("2026-01-30", -119, "700001", is_reversal=True))

    assert owed("2026-01", "2026-02") == ["0.00", "0.00"]
