from io import BytesIO

import pytest

from tests.clerk import text
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.imports.kinds import load
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.bank.purposes import account_numbers
from zaehlwerk.payments.bank.suggestions import suggestions
from zaehlwerk.payments.models import BankLine, Direction

DAY = "2026-02-10"
KNOWN = {"2000417", "200041", "v01", "v011", "2026", "17"}


@pytest.mark.parametrize(
    ("purpose", "meant"),
    [
        ("Abschlag VK2000417", {"2000417"}),
        ("Vertragskonto 200 04 17 Januar 2026", {"2000417"}),
        ("2 0 0 0 4 1 7", {"2000417"}),
        ("Vertragskonto: 2000\n417", {"2000417"}),
        ("Strom v-01 15.01.2026", {"v01"}),
        ("V 01 1,00 EUR", {"v01"}),
        ("V011", {"v011"}),
        ("Vertrag Nr. 17", {"17"}),
        ("Abschlag Januar 2026 Lindenweg 17", set()),
        ("Kundennummer 200041", set()),
        ("Nov 01 92000417", set()),
        ("2000417 und V01", {"2000417", "v01"}),
    ],
)
def test_account_numbers_in_a_purpose(purpose, meant):
    assert account_numbers(purpose, KNOWN) == meant


@pytest.fixture
def accounts(office):
    office.contract("2000417", taken_over=DAY, Name="Müller", **with_mandate("1"))
    office.contract("2000555", taken_over=DAY, Name="Schmidt")
    office.read("2000555", "2025-12-31", 3500)
    office.night(DAY, only="billing")


def paid(office):
    return {
        number: [each["amount"] for each in account["payments"]]
        for number, account in office.accounts().items()
    }


def test_the_number_named_counts_for_more_than_the_iban_and_an_own_iban_is_learned(office, accounts):
    bank.statement(
        office,
        DAY,
        bank.transfer(DAY, 1, "Rechn. R 2026-00 0001"),
        bank.transfer(DAY, 2, "Strom", iban=IBAN),
        bank.transfer(DAY, 3, "Fuer meinen Sohn 2000555", iban=IBAN),
    )
    bank.statement(office, DAY, bank.transfer(DAY, 4, "Strom", name="SCHMIDT, ERIKA"))

    assert paid(office) == {"2000417": ["2.00"], "2000555": ["1.00", "3.00", "4.00"]}


def test_a_clerk_splits_a_payment_takes_that_back_and_sends_it_back(office, accounts, clerk):
    bank.statement(office, DAY, bank.transfer(DAY, 100, "2000417 und 2000555"))
    line = BankLine.objects.get()
    shares = {"account_0": "2000417", "amount_0": "30", "account_1": "2000555"}
    assert "Passt zu mehreren Verträgen" in text(clerk.get("backoffice:bank_line", line.pk))

    assert "Die Teile ergeben 90,00 €" in text(
        clerk.post("backoffice:bank_line", line.pk, amount_1="60", **shares)
    )
    clerk.post("backoffice:bank_line", line.pk, **shares)
    assert paid(office) == {"2000417": ["30.00"], "2000555": ["70.00"]}
    assert "nicht mehr offen" in text(clerk.post("backoffice:bank_line", line.pk, **shares))

    clerk.post("backoffice:bank_line", line.pk, wish="reopen")
    assert bank.balance(office, "2000417") == 0
    [invoice] = [item for item in office.account("2000555")["items"] if item["kind"] == "invoice"]
    assert invoice["open"] == invoice["amount"]

    clerk.post("backoffice:bank_line", line.pk, wish="send_back")
    page = clerk.post("backoffice:proposals", direction=Direction.CREDIT, date=DAY)
    xml = clerk.get("backoffice:batch_file", page.context["waiting"][0].pk).getvalue().decode()
    assert bank.STRANGER in xml
    assert "schon freigegeben" in text(clerk.post("backoffice:bank_line", line.pk, wish="reopen"))
    office.audit()


def test_suggestions_rank_name_and_mistyped_number_above_a_mere_amount(office, accounts):
    amount = office.account("2000555")["balance"]
    bank.statement(office, DAY, bank.transfer(DAY, amount, "Konto 2004017", name="E. MUELLER"))

    ranked = [
        (each.contract.number, each.reasons) for each in suggestions(BankLine.objects.get(date=on(DAY)))
    ]

    assert ranked == [("2000417", ["Ähnliches Vertragskonto", "Name"]), ("2000555", ["Betrag"])]


def first_suggestion():
    return suggestions(BankLine.objects.get(state="open"))[0].contract.number


@pytest.mark.parametrize(
    ("purpose", "suggested"),
    [("Stromschulden Darlehen", "2000555"), ("MUELLER, ERIKA Lindenweg 1 Stromschulden", "2000417")],
)
def test_an_iban_learned_from_another_payer_only_suggests(office, accounts, purpose, suggested):
    for each in ("2000555 BG 12345", purpose):
        bank.statement(office, DAY, bank.transfer(DAY, 10, each, name="Jobcenter Musterstadt"))

    assert (bank.states(), first_suggestion()) == (["assigned", "open"], suggested)


def test_the_account_of_a_mandate_that_a_relative_gave_only_suggests(office, accounts):
    Mandate.objects.update(holder="Gisela Alt")
    bank.statement(office, DAY, bank.transfer(DAY, 10, "Strom", iban=IBAN, name="Gisela Alt"))

    assert (bank.states(), first_suggestion()) == (["open"], "2000417")


def test_an_own_iban_does_not_take_a_payment_that_names_another_customer(office, accounts):
    for purpose in ("Strom Erika Mueller Lindenweg 1", "Strom fuer Erika Schmidt"):
        bank.statement(office, DAY, bank.transfer(DAY, 10, purpose, iban=IBAN, name="Erika Müller"))

    assert (bank.states(), first_suggestion()) == (["assigned", "open"], "2000555")


def test_a_listed_transfer_is_split_and_no_customer_sees_the_other(office, accounts):
    purpose = "2000417 Müller Abschlag Februar 30,00 2000555 Schmidt R2026-000001 70,00"
    bank.statement(office, DAY, bank.transfer(DAY, 100, purpose), bank.transfer(DAY, 99, purpose))

    assert (paid(office), bank.states()) == (
        {"2000417": ["30.00"], "2000555": ["70.00"]},
        ["assigned", "open"],
    )
    assert sorted(BankLine.objects.get(state="assigned").entries.values_list("text", flat=True)) == [
        "Anteil einer Überweisung Abschlag Februar",
        "Anteil einer Überweisung R2026-000001",
    ]
    office.audit()


def test_a_list_with_an_unknown_account_does_not_go_to_the_known_one(office, accounts):
    bank.statement(office, DAY, bank.transfer(DAY, 100, "2000417 30,00 2000556 70,00"))

    assert bank.states() == ["open"]


def test_the_preview_names_each_account(office, accounts):
    known = bank.transfer(DAY, 5, "2000555")
    bank.statement(office, DAY, known)
    new = [bank.transfer(DAY, 9, each) for each in ("2000417", "2000417 4,00 2000555 5,00", "Spende")]
    content = samples.camt([known, *new], account=bank.OURS).encode()

    preview = load("bank", BytesIO(content), on(DAY), dry_run=True)

    assert [(each["contract"], each["result"].partition(".")[0]) for each in preview.records] == [
        ("2000555 Erika Schmidt", "Schon vorhanden"),
        ("2000417 Erika Müller", "Zugeordnet"),
        ("2000417 Erika Müller: 4,00\xa0€; 2000555 Erika Schmidt: 5,00\xa0€", "Zugeordnet"),
        ("", "Zu klären"),
    ]
    assert (preview.labels["contract"], BankLine.objects.count()) == ("Vertragskonto", 1)
