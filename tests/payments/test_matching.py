import pytest

from tests.clerk import text
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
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


def test_the_number_named_counts_for_more_than_the_iban_which_is_learned(office, accounts):
    bank.statement(
        office,
        DAY,
        bank.transfer(DAY, 1, "Rechn. R 2026-00 0001"),
        bank.transfer(DAY, 2, "Strom", iban=IBAN),
        bank.transfer(DAY, 3, "Fuer meinen Sohn 2000555", iban=IBAN),
    )
    bank.statement(office, DAY, bank.transfer(DAY, 4, "Strom"))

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
