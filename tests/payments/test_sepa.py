import pytest
from django.core.exceptions import ValidationError
from lxml import etree

from tests import public
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.target_days import earliest_collection
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import Direction, Instruction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.workflows import bank_details


def debited(office, number="A", **columns):
    return office.contract(
        number, "2026-01-01", "2026-12-31", **{"Abschlag": 80, **with_mandate(number), **columns}
    )


def final_credit(office, number="A", **columns):
    """No consumption in January 2026: (121.50 + 13.91) × 31/365 × 1.19 = 13.69 EUR, against 100 paid."""
    columns |= {"Lieferende": "2026-01-31", "Jahresverbrauch": 0, "Gezahlte Abschläge": 100}
    contract = office.contract(number, "2026-01-01", "2026-12-31", "2026-02-02", **columns)
    office.read(number, "2026-01-31", 1000)
    return contract


def test_both_files_validate_against_the_german_banks_schemas(office):
    debited(office, "A", Kontoinhaber="Ayşe Weiß & <Söhne> „Müller“ " + "x" * 70)
    debited(office, "B_1", IBAN="CH9300762011623852957", Mandatsreferenz="B1")
    final_credit(office, "C", **with_mandate("C"))
    office.night("2026-02-02")

    debits, refunds = bank.release("2026-02-02"), bank.release("2026-02-02", Direction.CREDIT)

    assert bank.texts(debits, "CtrlSum") == ["160.00", "160.00"]
    assert bank.texts(debits, "Dbtr/{*}Nm")[0] == "Ayse Weiss + Soehne ,,Mueller " + "x" * 40
    assert bank.texts(debits, "Dbtr/{*}PstlAdr/{*}*") == ["Lindenweg", "1", "09999", "Musterstadt", "DE"]
    assert bank.texts(refunds, "InstdAmt") == ["86.31"]
    for batch, name in ((debits, "pain.008.001.08"), (refunds, "pain.001.001.09")):
        schema = etree.XMLSchema(etree.fromstring(public.content(f"xsd/{name}_GBIC_5.xsd")))
        schema.assertValid(etree.parse(batch.file.path))


@pytest.mark.parametrize(
    ("today", "day"),
    [
        ("2026-04-02", "2026-04-07"),
        ("2026-04-30", "2026-05-04"),
        ("2026-12-24", "2026-12-28"),
        ("2026-02-14", "2026-02-17"),
    ],
)
def test_a_debit_is_collected_on_a_target_day_after_one_of_lead_time(today, day):
    assert earliest_collection(on(today)) == on(day)


def test_an_item_is_collected_once_and_not_before_it_is_due(office):
    debited(office, taken_over="2026-02-01")
    office.night("2026-02-12", since="2026-02-08")

    assert bank.texts(bank.release("2026-02-12"), "ReqdColltnDt") == ["2026-02-16"]
    office.night("2026-02-20", since="2026-02-12")
    assert not proposed().exists()


def test_a_bill_is_not_collected_before_it_went_out(office):
    office.contract("A", taken_over="2026-01-16", Abschlag=0, **with_mandate("A"))
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-16", only="billing")
    office.night("2026-02-05", only="payments")
    assert not proposed().exists()

    office.night("2026-02-05", only="documents")
    office.night("2026-02-20", only="payments")
    assert proposed().get().date == on("2026-02-25")


def test_what_is_paid_between_proposal_and_release_drops_out(office):
    debited(office)
    office.night("2026-01-12")
    office.pay("A", "2026-01-13", 30)
    assert bank.release("2026-01-13").total.amount == 50

    office.night("2026-02-12")
    office.pay("A", "2026-02-12", 80)
    with pytest.raises(Refusal, match="nichts mehr offen"):
        bank.release("2026-02-12")


def test_a_file_that_the_bank_refused_is_proposed_again_but_not_one_that_it_carried_out(office):
    debited(office)
    office.night("2026-01-12")
    batches.withdraw(bank.release("2026-01-12").pk, on("2026-01-13"))
    office.night("2026-01-14")
    batch = bank.release("2026-01-14")
    bank.statement(office, "2026-01-15", bank.collected("2026-01-15", batch.instructions.get()))

    with pytest.raises(Refusal, match="die Bank hat sie ausgeführt"):
        batches.withdraw(batch.pk, on("2026-01-16"))
    office.audit()


@pytest.mark.parametrize(("last_used", "debits"), [("2023-01-15", 1), ("2023-01-14", 0)])
def test_a_mandate_lapses_after_36_months_unused(office, last_used, debits):
    debited(office, Mandatsdatum="2019-01-01", **{"Letzter Einzug": last_used})
    office.night("2026-01-12")

    assert proposed().count() == debits


def test_a_withdrawn_debit_does_not_keep_a_mandate_alive(office):
    debited(office, Mandatsdatum="2019-01-01", **{"Letzter Einzug": "2023-01-20"})
    office.night("2026-01-12")

    batches.withdraw(bank.release("2026-01-12").pk, on("2026-01-13"))

    assert Mandate.objects.get().last_day == on("2026-01-20")


def test_a_new_mandate_is_used_two_weeks_after_its_announcement_arrived_and_not_after_revocation(office):
    contract = office.contract("A", "2026-01-01", "2026-12-31", Abschlag=80)
    office.night("2026-01-12")
    bank_details.grant(
        contract.pk, on("2026-01-12"), iban=IBAN, holder="Max Beispiel", signed_on=on("2026-01-12")
    )
    office.night("2026-01-27", since="2026-01-13")

    # Sent with the next night, it arrives on Monday the 19th.
    assert (proposed().get().date, proposed().get().name) == (on("2026-02-02"), "Max Beispiel")
    assert "02.02.2026" + "80,00 €" in office.letter("A", "mandate")

    bank_details.revoke(contract.pk, on("2026-01-26"))
    with pytest.raises(Refusal):
        bank.release("2026-01-26")
    assert not Mandate.objects.usable_on(on("2026-01-27")).exists()


def test_an_account_outside_sepa_is_refused(office):
    contract = office.contract("A")

    with pytest.raises(ValidationError, match="außerhalb des SEPA-Raums"):
        bank_details.set_payout_account(contract.pk, "TR330006100519786457841326", "", on("2026-01-12"))


def test_a_credit_without_an_account_becomes_one_letter_and_a_task(office):
    contract = final_credit(office)
    office.night("2026-02-04", since="2026-02-02")

    assert [letter["kind"] for letter in office.account("A")["letters"]] == ["invoice", "account_request"]
    assert Entry.objects.to_refund_nowhere(on("2026-02-04")).get().refund_by == on("2026-02-16")

    bank_details.set_payout_account(contract.pk, IBAN, "", on("2026-02-05"))
    office.night("2026-02-06")
    batch = bank.release("2026-02-06", Direction.CREDIT)
    bank.statement(office, "2026-02-06", bank.total("2026-02-06", batch))
    assert (bank.balance(office, "A"), Instruction.objects.get().progress) == (0, "booked")

    refund = Instruction.objects.get()
    back = bank.transfer("2026-02-09", "86.31", iban=IBAN, end_to_end_id=refund.end_to_end_id, is_return=True)
    bank.statement(office, "2026-02-09", back)
    office.night("2026-02-10")
    assert Entry.objects.to_refund_nowhere(on("2026-02-10")).get().open.amount == -refund.total.amount
    assert [letter["kind"] for letter in office.account("A")["letters"]].count("account_request") == 2
    office.audit()
