"""A clerk's own postings, through the pages."""

import pytest

from tests.clerk import text
from tests.office import on
from zaehlwerk.accounting.ageing import ageing
from zaehlwerk.ledger.models import Entry
from zaehlwerk.tariffs.models import Fee

HEATING = {"Tarif": "strom-waerme", "Zählwerke": "HT+NT", "Abschlag": 100}


@pytest.fixture
def contract(office):
    contract = office.contract("A", "2026-01-01", "2026-12-31", **HEATING)
    office.night("2026-02-10", only="installments")
    return contract


def test_cash_comes_with_a_receipt_and_is_used_up_in_order(office, contract, clerk):
    assert "Quittung Q2026-000001 öffnen" in clerk.act("A", "barzahlung", amount="120,50")
    assert "120,50 € bar erhalten" in office.letter("A", "receipt")
    assert [item["open"] for item in office.account("A")["items"]] == ["0.00", "79.50"]
    office.audit()


def test_every_fee_of_the_terms_is_charged_with_or_without_vat(office, contract, clerk):
    for fee in Fee.objects.filter(terms=contract.tariff.terms):
        clerk.act("A", "pauschale", kind=fee.kind)

    amounts = [item["amount"] for item in office.account("A")["items"] if item["kind"] == "fee"]
    assert amounts == [
        "2.00", "8.00", "41.00", "41.00", "48.79", "21.00", "14.00", "16.66", "8.33", "24.99", "48.79",
        "160.65", "24.99", "21.00",
    ]  # fmt: skip
    assert "höchstens 7,00 € netto" in clerk.act("A", "pauschale", kind="reprint", net="7,01")
    office.audit()


def test_a_fee_is_waived_in_part_with_its_vat_and_never_beyond_its_amount(office, contract, clerk):
    clerk.act("A", "pauschale", kind="reconnection")
    fee = Entry.objects.get(kind="fee")

    page = clerk.act("A", "erlass", entry=fee.pk, amount="11,90", reason="Kulanz")

    assert Entry.objects.get(kind="waiver").taxes == [["19", "-10.00", "-1.90"]]
    assert "Grund: Kulanz admin" in page
    assert "höchstens 36,89 €" in clerk.act("A", "erlass", entry=fee.pk, amount="36,90", reason="Kulanz")


def test_an_installment_is_not_written_off_before_it_is_billed(contract, clerk):
    assert "erst ausbuchen" in clerk.act(
        "A", "ausbuchung", entry=Entry.objects.first().pk, reason="Insolvenz"
    )


def test_only_a_credit_moves_to_another_account(office, contract, clerk):
    office.contract("B", "2026-02-01", "2026-12-31")
    office.pay("B", "2026-02-10", 150)

    assert "nur 150,00 € Guthaben" in clerk.act(
        "B", "umbuchung", target="A", amount="150,01", reason="Irrtum"
    )
    assert "gibt es nicht" in clerk.act("B", "umbuchung", target="X", amount="1", reason="Irrtum")
    clerk.act("B", "umbuchung", target="A", amount="150", reason="Irrtum")

    assert [account["balance"] for account in office.accounts().values()] == ["50.00", "0.00"]
    office.audit()


def test_the_statement_is_a_page_a_pdf_and_a_letter(office, contract, clerk):
    office.pay("A", "2026-02-09", 30)
    period = {"start": "2026-02-10", "end": "2026-02-10"}

    assert "Übertrag −30,00 €" in clerk.act("A", "kontoauszug", **period)
    for wish in ("pdf", "open"):
        assert (
            clerk.post("backoffice:account_kontoauszug", contract.pk, wish=wish, **period).getvalue()[:4]
            == b"%PDF"
        )
    clerk.act("A", "kontoauszug", wish="send", **period)
    assert "Saldo am 10.02.2026 170,00 €" in office.letter("A", "statement")


def test_receivables_age_from_their_due_date(contract, clerk):
    assert ageing(on("2026-02-14"))[-1] == ["Zusammen", 100, 0, 100, 0, 0, 0, 0, 200, 0]
    assert ageing(on("2026-02-15"))[-1] == ["Zusammen", 100, 0, 0, 100, 0, 0, 0, 200, 0]
    assert "Strom Wärmespeicher" in text(clerk.get("backoffice:ageing"))
