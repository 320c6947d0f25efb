"""Every kind of letter, as its use case writes it. `tests/strict_letters.py` makes a gap an error."""

from decimal import Decimal

import pytest

from tests.classes import subclasses
from tests.office import IBAN, on
from tests.payments import bank
from tests.strict_letters import UndefinedVariableError
from tests.workflows.campaigns.test_terms import publish
from zaehlwerk.billing import corrections
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.archive import as_html
from zaehlwerk.documents.contents import LetterContent
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.dunning import agreements, disconnection, protection, record, safeguards
from zaehlwerk.ledger import fees, manual_postings
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.workflows import arrears, bank_details
from zaehlwerk.workflows.lifecycle import concerns, orders
from zaehlwerk.workflows.privacy import disclosure
from zaehlwerk.workflows.selfservice import access
from zaehlwerk.workflows.takeover import estimates

DUNNING = "installments,dunning,documents"


def contract_letters(desk):
    contract, day = desk.sign("gas-online"), on("2025-04-01")
    orders.decline(desk.order("2025-01-06", "strom-basis").pk, "Kein Netzzugang.", on("2025-01-06"))
    desk.sign("strom-ersatz", "2025-01-06", "2025-01-01", kind="substitute")
    desk.sign("strom-basis", meter_kind="iMSys")
    publish(desk, contract, "2025-07-01")
    desk.publish("2025-04-01", "strom-basis", "2025-07-01")
    desk.night("2025-04-01", only="contracts,readings,documents")
    concerns.answer_complaint(
        concerns.take_complaint(contract.pk, day, "Zu teuer", day), "Nein.", day, remedied=False
    )
    concerns.request_meter_test(contract.pk, day, day)
    concerns.announce_visit(contract.pk, on("2025-05-05"), on("2025-05-06"), "8 bis 12 Uhr", "Ablesung", day)
    access.send_code(contract.pk, day)
    disclosure.as_letter(contract, day).save()
    desk.act("2025-04-01", contract, "kontoauszug", wish="send")
    desk.act("2025-04-01", contract, "brief", subject="Ihr Anruf", text="vielen Dank.")
    desk.act("2025-04-01", contract, "kulanz", gross="10", reason="Termin versäumt")
    desk.act("2025-04-01", contract, "turnus", months=6)
    desk.act("2025-04-01", contract, "abschlag", amount="200")
    desk.act("2025-04-01", contract, "kuendigung", reason="cause", grounds="Schwerer Verstoß.")


def money_letters(desk):
    contract, day = desk.contract("M", "2025-01-01", "2025-12-31", "2026-01-02", Abschlag=0), on("2026-01-05")
    desk.read("M", "2025-12-31", 3500)
    desk.run("nightly", "--date", "2026-01-02", "--only", "billing,documents")
    corrections.cancel_only(contract.bills.get(), "Irrtum.", day, traceable=False)
    manual_postings.take_cash(contract.pk, Decimal(50), "", day)
    manual_postings.order_refund(contract, day)
    desk.run("nightly", "--date", "2026-01-05", "--only", "payments")
    fees.charge(contract.pk, FeeKind(contract.terms_in_force.fees.first().kind), day)
    mandate = bank_details.grant(contract.pk, day, iban=IBAN, holder="", signed_on=day)
    back = bank.samples.returned_debit("80.00", "3.00", "AC04", date=day, mandate_reference=mandate.reference)
    desk.load("bank", bank.samples.camt([back], account=Supplier.current().iban), "2026-01-05")
    queue.assign(BankLine.objects.get().pk, {contract: Decimal(83)}, day)
    safeguards.demand_security(contract.pk, Decimal(100), "Rücklastschrift", day)


def takeover_letters(desk):
    contract = desk.contract(
        "T", "2024-01-01", "2025-12-31", "2025-06-01", **{"Abgerechnet bis": "2024-12-31"}
    )
    desk.read("T", "2024-12-31", 3500)
    [billed] = estimates.closing_readings(contract)
    estimates.credit(contract.pk, {billed.pk: Decimal(3000)}, on("2025-06-01"))


def dunning_letters(desk):
    Supplier.objects.update(social_welfare="Sozialamt, Markt 1, 09990 Auental")
    contract = desk.contract("D", "2026-01-01", "2026-12-31", Abschlag=100)

    def nights(*days):
        for day in days:
            desk.run("nightly", "--date", day, "--only", DUNNING)

    nights("2026-01-26", "2026-02-24")
    protection.note_consent(contract.pk, on("2026-02-25"))
    arrears.threaten_termination(contract.pk, on("2026-02-25"))
    nights("2026-02-25", "2026-03-20")
    record.as_letter(contract, on("2026-04-14")).save()
    disconnection.approve(contract.pk, on("2026-04-14"))
    agreements.accept(contract.pk, None, on("2026-04-14"))
    nights("2026-04-14", "2026-06-15")
    safeguards.demand_prepayment(contract.pk, None, 1, "Zahlungsverzug", on("2026-06-15"))


def test_each_kind_has_typed_contents_and_prints_no_undefined_variable(desk):
    contract_letters(desk)
    money_letters(desk)
    takeover_letters(desk)
    dunning_letters(desk)

    printed = {letter.kind for letter in Document.objects.all() if as_html(letter)}

    assert printed == set(LetterKind)
    assert {each.letter_kind for each in subclasses(LetterContent) if hasattr(each, "letter_kind")} == printed


def test_a_bill_without_its_grid_operator_does_not_pass(desk):
    desk.contract("A", "2025-01-01", "2025-12-31", "2026-01-02")
    desk.read("A", "2025-12-31", 3500)
    desk.night("2026-01-02", only="billing")
    bill = Document.objects.get(kind="invoice")
    del bill.content["grid_operator"]

    with pytest.raises(UndefinedVariableError, match="grid_operator"):
        as_html(bill)
