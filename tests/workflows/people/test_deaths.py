"""Todesfall."""

from tests.clerk import text
from tests.office import on, with_mandate
from tests.visitor import Visitor, billed, household
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer
from zaehlwerk.payments.models import Instruction

HEIR = {
    "first_name": "Konrad", "name": "Erbe", "street": "Markt", "house_number": "3", "postcode": "01067",
    "city": "Dresden",
}  # fmt: skip


def dies(clerk, number="A", who=None, **values):
    who = who or Contract.objects.get(number=number).customer
    return clerk.act(number, "todesfall", **{"who": who.pk, "died_on": "2026-02-03", **values})


def kinds(office, number="A"):
    return [letter["kind"] for letter in office.account(number)["letters"]]


def test_debits_and_dunning_stop_on_all_contracts_and_the_name_stays(office, clerk):
    contract = billed(office)
    household(office, "B", Kundennummer="K-A", **with_mandate("B"))
    visitor = Visitor(contract)

    assert "Erika Beispiel ist am 03.02.2026 verstorben" in dies(clerk)
    office.night("2026-04-01", since="2026-03-28")

    assert not Instruction.objects.exists()
    assert "reminder" not in kinds(office) + kinds(office, "B")
    letter = office.letter("B", "message")
    assert "Erben" in letter
    assert "Beileid" in letter
    assert visitor.client.get(visitor.url("overview")).status_code == 302
    office.audit()


def test_the_contract_ends_and_the_last_bill_goes_to_the_estate(office, clerk):
    contract = household(office)
    dies(clerk)

    page = clerk.act("A", "nachlass", decision="ends", last_day="2026-02-28", **HEIR)
    office.read("A", "2026-02-28", 1590)
    office.night("2026-03-02")

    assert "Die Lieferung endet am 28.02.2026" in page
    recipient = " ".join(contract.bills.get(kind="final").document.content["recipient"])
    assert recipient == "Konrad Erbe Markt 3 01067 Dresden"
    assert "Vertragspartner: die Erben von Erika Beispiel" in office.letter("A", "invoice")


def test_the_contract_passes_to_the_partner_who_gets_time_to_pay(office, clerk):
    contract = billed(office, **{"Vorname 2": "Otto"})
    issued, balance = contract.bills.get().document.content, office.account("A")["balance"]
    dies(clerk)

    assert "läuft jetzt auf Otto Beispiel" in clerk.act("A", "nachlass")

    assert (contract.bills.get().document.content, office.account("A")["balance"]) == (issued, balance)
    assert "Vertragskonto A: Otto Beispiel" in text(clerk.get("backoffice:search", q="Erika Beispiel"))
    office.night("2026-02-20")
    assert "reminder" not in kinds(office)
    office.night("2026-03-20", only="dunning,documents")
    assert "Otto Beispiel" in office.letter("A", "reminder")
    assert "Erika" not in office.letter("A", "reminder")


def test_a_dead_partners_mandate_ends_but_the_contract_goes_on(office, clerk):
    contract = household(office, Kontoinhaber="Otto Beispiel", **with_mandate("A"), **{"Vorname 2": "Otto"})

    dies(clerk, who=Customer.objects.get(first_name="Otto"))

    assert contract.mandates.get().revoked_on
    assert not contract.blocks.exists()
    assert "Otto" not in Contract.objects.get().names_on(on("2026-02-10"))


def test_a_mistake_is_taken_back_before_the_condolence_goes_out(office, clerk):
    contract = household(office)
    dies(clerk)

    clerk.act("A", "nachlass", decision="mistake")
    office.night("2026-02-10")

    assert Customer.objects.get().died_on is None
    assert contract.documents.get(title="Zum Todesfall").sent_on is None
    assert not contract.blocks.holding_on(on("2026-02-11")).exists()


def test_a_death_in_the_future_is_refused(office, clerk):
    household(office)

    assert "liegt in der Zukunft" in dies(clerk, died_on="2026-02-11")
