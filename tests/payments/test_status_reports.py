"""pain.002: the bank rejects items or a whole file before it books anything."""

import pytest
from django.core.management import CommandError

from tests.office import on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger import manual_postings
from zaehlwerk.payments.models import Direction, Instruction
from zaehlwerk.payments.sepa.proposals import proposed

DUE, LATER = "2026-01-15", "2026-01-19"


def report(batch, *items, status="PART", reason="", version="001.001.10", reference=None):
    """Each item is an instruction with its status and reason."""

    def why(code):
        return f"<StsRsnInf><Rsn><Cd>{code}</Cd></Rsn></StsRsnInf>" if code else ""

    listed = "".join(
        f"<TxInfAndSts><OrgnlEndToEndId>{each.end_to_end_id}</OrgnlEndToEndId><TxSts>{state}</TxSts>"
        f"{why(code)}</TxInfAndSts>"
        for each, state, code in items
    )
    return (
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.{version[4:]}"><CstmrPmtStsRpt>'
        f"<OrgnlGrpInfAndSts><OrgnlMsgId>{reference or batch.message_id}</OrgnlMsgId></OrgnlGrpInfAndSts>"
        f"<OrgnlPmtInfAndSts><OrgnlPmtInfId>{reference or batch.reference}</OrgnlPmtInfId>"
        f"<PmtInfSts>{status}</PmtInfSts>{why(reason)}{listed}</OrgnlPmtInfAndSts></CstmrPmtStsRpt></Document>"
    )


@pytest.fixture
def batch(office):
    for number in "ABC":
        office.contract(number, "2026-01-01", "2026-12-31", Abschlag=80, **with_mandate(number))
    office.night("2026-01-12")
    return bank.release("2026-01-12")


def debit(number):
    return Instruction.objects.filter(contract__number=number).earliest("pk")


def balances(office):
    return [bank.balance(office, number) for number in "ABC"]


@pytest.mark.parametrize(("reason", "is_retried"), [("AC04", False), ("AM04", True), ("FF01", True)])
def test_a_rejected_debit_is_undone_once_and_the_customer_is_told(office, batch, reason, is_retried):
    file = report(batch, (debit("A"), "RJCT", reason))

    assert "1 abgewiesen" in office.load("bank", file, "2026-01-13")
    assert "1 schon vorhanden" in office.load("bank", file, "2026-01-13")

    letter = office.letter("A", "returned_debit")
    assert "Zu zahlen: 80,00 €" in letter
    assert ("Wir buchen den Betrag am" in letter) == is_retried
    assert [each["kind"] for each in office.account("A")["letters"]] == ["returned_debit"]
    assert (debit("A").progress, debit("B").progress) == ("rejected", "released")
    office.audit()


def test_the_bank_books_the_file_less_the_rejected_item(office, batch):
    office.load("bank", report(batch, (debit("A"), "RJCT", "AC04")), "2026-01-13")
    bank.statement(office, LATER, samples.batch_total("160.00", 2, date=on(DUE)))

    assert (bank.states(), balances(office)) == (["sepa"], [80, 0, 0])
    office.audit()


@pytest.mark.parametrize("as_one_sum", [True, False])
def test_the_bank_books_the_whole_file_and_then_the_rejected_item_back(office, batch, as_one_sum):
    office.load("bank", report(batch, (debit("A"), "RJCT", "AC04")), "2026-01-13")
    credits = [bank.total(DUE, batch)] if as_one_sum else [bank.collected(DUE, debit(n)) for n in "ABC"]
    bank.statement(office, LATER, *credits, bank.returned(DUE, debit("A"), "AC04", charges="0.00"))

    assert (set(bank.states()), balances(office)) == ({"sepa"}, [80, 0, 0])
    assert len(office.account("A")["letters"]) == 1
    office.audit()


def test_the_audit_misses_a_return_that_never_came(office, batch):
    office.load("bank", report(batch, (debit("A"), "RJCT", "AC04")), "2026-01-13")
    bank.statement(office, "2026-02-02", bank.total(DUE, batch), bank.transfer("2026-02-02", 5, "Spende"))

    with pytest.raises(CommandError, match="abgewiesen und gebucht"):
        office.audit()


@pytest.mark.parametrize(("reason", "proposed_again"), [("FF01", 3), ("AM05", 0)])
def test_a_rejected_file_is_withdrawn_unless_it_was_only_sent_twice(office, batch, reason, proposed_again):
    office.load("bank", report(batch, status="RJCT", reason=reason), "2026-01-13")
    office.night("2026-01-14")

    assert proposed().count() == proposed_again
    office.audit()


def test_a_rejected_refund_restores_the_credit_and_asks_for_another_account(office):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=0, **with_mandate("A"))
    office.pay("A", "2026-01-05", 50)
    manual_postings.order_refund(Contract.objects.get(), on("2026-01-05"))
    office.night("2026-01-05")
    batch = bank.release("2026-01-05", Direction.CREDIT)

    office.load("bank", report(batch, (debit("A"), "RJCT", "AC04")), "2026-01-06")
    office.night("2026-01-07")

    assert "Ihr Guthaben: 50,00 €" in office.letter("A", "account_request")
    office.audit()


def test_a_doubt_about_the_payee_is_shown_and_changes_nothing(office, batch):
    summary = office.load("bank", report(batch, (debit("A"), "RVNM", ""), status="RVCM"), "2026-01-13")

    assert ("1 Name des Empfängers nicht bestätigt" in summary, debit("A").progress) == (True, "released")


def test_a_foreign_or_broken_report_names_its_fault(office, batch):
    with pytest.raises(CommandError, match="„FREMD-1“, die nicht aus Zählwerk stammt"):
        office.load("bank", report(batch, reference="FREMD-1"))
    with pytest.raises(CommandError, match="bricht dort ab"):
        office.load("bank", report(batch)[:-30])
