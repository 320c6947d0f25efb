import re
from datetime import date
from decimal import Decimal

import pytest

from tests.payments.statements.reading import refusal, statement, statements, transaction
from tests.payments.statements.samples import ACCOUNT, PAYER, batch_total, mt940, returned_debit, transfer


def booking(line="2503030303CR130,00NTRFNONREF", details="166?00GUTSCHRIFT"):
    return transaction(mt940([]).replace(":62F:", f":61:{line}\n:86:{details}\n:62F:"))


def test_all_kinds_of_booking():
    entries = (
        transfer(name="Wohnungsbaugenossenschaft Nordwest eG", purpose="Vertragskonto 123456 " * 14 + "Ende"),
        transfer("-20.00", end_to_end_id="R" * 35, bank_reference="B1"),
        returned_debit(),
        transfer("20.00", is_return=True, return_reason="AC04"),
        batch_total("500.00", 4, "LAUF-1"),
    )
    found = statement(mt940(entries))
    assert found.transactions == entries
    assert (found.account, found.opening, found.closing, found.discrepancy) == (ACCOUNT, 1000, 1497, "")


@pytest.mark.parametrize(
    ("mark", "closing"), [("C", 15), ("D", 5), ("RC", 5), ("RD", 15), ("RCR", 5), ("DR", 5)]
)
def test_signs_agree_with_the_balances(mark, closing):
    found = statement(
        f":20:X\n:25:1/2\n:60F:C250303EUR10,\n:61:250303{mark}5,NMSC\n:62F:C250303EUR{closing},\n"
    )
    assert found.discrepancy == ""
    assert found.transactions[0].is_reversal == mark.startswith("R")


@pytest.mark.parametrize(
    ("dates", "booked", "valued"),
    [
        ("2412310102", date(2025, 1, 2), date(2024, 12, 31)),
        ("2501021230", date(2024, 12, 30), date(2025, 1, 2)),
        ("2502300228", date(2025, 2, 28), date(2025, 2, 28)),
        ("250303", date(2025, 3, 3), date(2025, 3, 3)),
        ("250303    ", date(2025, 3, 3), date(2025, 3, 3)),
    ],
)
def test_dates(dates, booked, valued):
    found = booking(f"{dates}C1,NMSC")
    assert (found.date, found.value_date) == (booked, valued)


def test_details_may_be_wrapped_anywhere():
    details = f"166?00GUTSCHRIFT?20EREF+A-1?21SVWZ+Strom 12:20:15 Vertrag?22skonto 4711?31{PAYER}?32Ott"
    for cut in range(1, len(details)):
        found = booking(details=f"{details[:cut]}\n{details[cut:]}")
        assert (found.end_to_end_id, found.iban, found.name) == ("A-1", PAYER, "Ott")
        assert found.purpose == "Strom 12:20:15 Vertragskonto 4711"


def test_tags_may_be_broken_over_subfields_anywhere():
    text = "EREF+A-1 MREF+M-22 SVWZ+"
    for cut in range(1, len(text)):
        found = booking(details=f"166?20{text[:cut]}?21{text[cut:]}Strom")
        assert (found.end_to_end_id, found.mandate_reference, found.purpose) == ("A-1", "M-22", "Strom")


def test_unstructured_details():
    assert booking(details="Abschlag\nKonto 4711").purpose == "Abschlag Konto 4711"


def test_charges_in_the_supplementary_details():
    found = booking("2503030303D12,35 NRTIKREF+//77\n/OCMT/EUR11,85//CHGS/EUR0,50/", "109?20Konto aufgeloest")
    assert (found.amount, found.charges) == (Decimal("-12.35"), Decimal("0.50"))
    assert (found.return_reason, found.batch_id, found.bank_reference) == ("AC04", "", "77")


def test_the_reversal_of_a_return_is_no_return():
    found = booking("250303RD133,NRTINONREF", "109?00RUECKLASTSCHRIFT?34906")
    assert (found.amount, found.is_reversal, found.is_return) == (133, True, False)


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: text.replace("\r\n", "@@"),
        lambda text: text.replace("\r\n", "\r"),
        lambda text: text.replace("\r\n", "\n\n"),
        lambda text: text.replace("\r\n", "  \r\n"),
        lambda text: text.rstrip(),
        lambda text: text.removesuffix("-\r\n"),
        lambda text: f"\x01{text.rstrip()}\x03",
        lambda text: "{1:F01BANKDEFF}{2:O940}{4:\r\n" + text.rstrip() + "}{5:{CHK:1}}",
        lambda text: "{1:F01BANKDEFF}{4:" + text.rstrip() + "}",
        lambda text: text.replace("\r\n-", "\r\n:64:C250303EUR1,\r\n:86:Hinweis der Bank\r\n-"),
    ],
)
def test_envelopes_and_line_ends(rewrite):
    found = statements(rewrite(mt940([transfer()])).encode("latin-1") * 2)
    assert [item.transactions for item in found] == [(transfer(),), (transfer(),)]


@pytest.mark.parametrize(
    ("written", "account"),
    [
        ("12030000/202051EUR", "12030000/202051"),
        (f"BYLADEM1001/{ACCOUNT}", ACCOUNT),
        (f"{ACCOUNT} EUR", ACCOUNT),
    ],
)
def test_account(written, account):
    assert statement(mt940([], account=written)).account == account


def test_an_interim_balance_needs_its_continuation():
    first = mt940([transfer()]).replace(":62F:", ":62M:")
    second = mt940([transfer()], opening=Decimal(1130)).replace(":60F:", ":60M:")
    assert [item.discrepancy for item in statements(first + second)] == ["", ""]
    assert "Fortsetzung fehlt" in statement(first).discrepancy


def test_balances_that_do_not_add_up():
    assert re.search("1.130,00.*-7,00", statement(mt940([transfer()], closing=Decimal(-7))).discrepancy)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (":62F:", ":65:", "Schlusssaldo"),
        (":60F:", ":21:", "Anfangssaldo"),
        (":60F:", ":34F:", "MT942"),
        ("EUR1000,00", "EURnull", "Zeile 4: Der Saldo"),
        ("CR130,00", "XR130,00", "Zeile 5: Die Umsatzzeile"),
        ("CR130,00", "CR1.130,00", "kein Betrag"),
        ("CR130,00", "CR130000000000000,00", "zu groß"),
        (":61:250303", ":61:251303", "Datum"),
    ],
)
def test_refusals(old, new, cause):
    damaged = mt940([transfer()]).replace(old, new)
    assert cause in refusal(damaged)
    assert cause in refusal(damaged + mt940([transfer()]))
