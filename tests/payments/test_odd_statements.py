"""Whatever a bank does, no money is booked twice or lost."""

from decimal import Decimal

import pytest
from django.core.management import CommandError

from tests.clerk import text
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine, Direction
from zaehlwerk.payments.sepa.proposals import proposed

DAY, LATER = "2026-01-15", "2026-01-19"
BOTH = ("V100", "V200")


@pytest.fixture
def batch(office):
    """Two debits of 80 EUR under one mandate."""
    for number in BOTH:
        office.contract(number, "2026-01-01", "2026-12-31", Abschlag=80, **with_mandate("1"))
    office.night("2026-01-12")
    return bank.release("2026-01-12")


def balances(office):
    return [bank.balance(office, number) for number in BOTH]


@pytest.mark.parametrize("write", [samples.mt940, samples.sparkasse_csv, samples.volksbank_csv])
def test_one_return_in_two_formats(office, batch, write):
    debit = batch.instructions.first()
    line = bank.returned(LATER, debit, "AM04", purpose=debit.purpose)
    bank.statement(office, LATER, bank.total(DAY, batch), line)
    bank.statement(office, LATER, line, write=write)

    assert balances(office) == [83, 0]


def test_overlapping_statements_in_one_archive(office, batch):
    first, second = bank.transfer(DAY, 30, "V100"), bank.transfer(LATER, 5, "V100")
    files = {
        "a": samples.mt940([first], account=bank.OURS),
        "b": samples.mt940([first, second], account=bank.OURS),
    }
    office.load("bank", samples.zipped(files))

    assert balances(office) == [45, 80]


def test_a_file_that_the_bank_carried_out_twice_waits_for_a_clerk(office, batch):
    for day in (DAY, LATER):
        bank.statement(office, day, bank.total(day, batch, batch_id=batch.reference))
    bank.statement(office, "2026-01-20", bank.collected("2026-01-20", batch.instructions.first()))

    assert (bank.states(), balances(office)) == (["sepa", "open", "open"], [0, 0])


def test_a_total_without_one_rejected_debit(office, batch, clerk):
    bank.statement(office, DAY, samples.batch_total("80", 1, batch.reference, date=on(DAY)))
    page = "backoffice:bank_line", BankLine.objects.get().pk

    assert "ergeben 160,00 €" in text(clerk.post(*page, wish="batch", batch=batch.pk))
    clerk.post(*page, wish="batch", batch=batch.pk, rejected="V200")
    office.night("2026-01-20")

    assert (balances(office), proposed().get().contract.number) == ([0, 80], "V200")
    office.audit()


def test_a_debit_is_known_by_its_mandate_and_its_return_by_its_purpose(office, batch):
    credit = bank.transfer(DAY, 80, iban=IBAN, mandate_reference="M-1")
    debit = batch.instructions.get(contract__number="V200")
    bank.statement(office, DAY, credit, credit)
    bank.statement(
        office, LATER, bank.returned(LATER, debit, "AC04", end_to_end_id="", purpose=debit.purpose)
    )

    assert balances(office) == [0, 83]
    assert not Mandate.objects.usable_on(on(LATER)).exists(), "the account is closed for both contracts"


def test_one_set_of_details_covers_one_of_two_equal_totals(office, batch):
    totals = [samples.batch_total("30", 2, date=on(DAY), bank_reference=each) for each in "XY"]
    bank.statement(office, DAY, *totals, bank.transfer(DAY, 15, "Bareinzahlung", iban="", name="Kasse"))
    bank.statement(office, DAY, [bank.transfer(DAY, 15, number) for number in BOTH], kind="054")

    assert bank.states() == ["covered", "open", "open", "assigned", "assigned"]


def test_returns_that_a_clerk_split_are_returns_and_their_details_book_nothing(office, batch):
    returns = [bank.returned(LATER, debit, "MD06") for debit in batch.instructions.all()]
    bank.statement(office, LATER, bank.total(DAY, batch), returns, write=samples.mt940)
    queue.assign(
        BankLine.objects.get(state="open").pk, dict.fromkeys(Contract.objects.all(), Decimal(83)), on(LATER)
    )
    bank.statement(office, LATER, returns, kind="054")
    office.night("2026-01-20")

    # The lump sum gave no reason, so its charges are not the customers'.
    assert (balances(office), proposed().exists()) == ([80, 80], False)


def test_a_payout_that_lost_its_cover_is_not_debited(office):
    contract = office.contract("V100", "2026-01-01", "2026-12-31", **with_mandate("1"))
    bank.statement(office, "2026-01-02", bank.transfer("2026-01-02", 500, "V100"))
    manual_postings.order_refund(contract, on("2026-01-02"))
    office.night("2026-01-02")
    bank.release("2026-01-02", Direction.CREDIT)
    queue.reopen(BankLine.objects.get().pk, on("2026-01-05"))
    office.night("2026-01-05")

    assert (bank.balance(office, "V100"), proposed().exists()) == (500, False)


def test_a_jobcenters_iban_does_not_take_a_payment_for_someone_else(office, batch):
    bank.statement(office, DAY, bank.transfer(DAY, 10, "Vertragskonto V100"))
    bank.statement(office, LATER, bank.transfer(LATER, 20, "Kundennummer 4711 Schulze"))

    assert bank.states() == ["assigned", "open"]


def test_paying_a_written_off_debt_takes_the_write_off_back(office):
    office.contract("A", "2026-01-01", "2026-12-31", "2026-02-02", Lieferende="2026-01-31", Jahresverbrauch=0)
    office.read("A", "2026-01-31", 1000)
    office.night("2026-02-02")
    manual_postings.give_up(Entry.objects.get(), None, "Verzogen", on("2026-05-01"), waive=False)
    office.pay("A", "2026-06-01", 10)
    office.night("2026-06-02")

    # The bill was 13.69 EUR.
    assert Entry.objects.get(kind="write_off", reversal=None).total.amount == Decimal("-3.69")
    assert not Entry.objects.unsettled().exists()
    office.audit()


def test_a_booking_from_the_far_future_is_refused(office):
    with pytest.raises(CommandError, match=r"Buchung vom 05\.01\.2062"):
        bank.statement(office, DAY, bank.transfer("2062-01-05", 80))
