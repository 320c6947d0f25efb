import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from tests.payments.statements.reading import refusal, statement, statements, transaction
from tests.payments.statements.samples import ACCOUNT, PAYER, batch_total, camt, returned_debit, transfer


def entry(amount, inside, direction="DBIT"):
    """A camt.054 with one booking, written out."""
    booking = (
        f'<Ntry><Amt Ccy="EUR">{amount}</Amt><CdtDbtInd>{direction}</CdtDbtInd><Sts>BOOK</Sts>'
        f"<BookgDt><DtTm>2025-03-03T23:30:00+01:00</DtTm></BookgDt>{inside}</Ntry>"
    )
    return camt([], kind="054").replace("</Ntfctn>", f"{booking}</Ntfctn>")


def details(*insides):
    return "<NtryDtls>" + "".join(f"<TxDtls>{inside}</TxDtls>" for inside in insides) + "</NtryDtls>"


def amount(value, currency="EUR"):
    return f'<Amt Ccy="{currency}">{value}</Amt>'


def charge(value, included):
    return f"<Chrgs><Rcrd>{amount(value)}<ChrgInclInd>{included}</ChrgInclInd></Rcrd></Chrgs>"


def amounts(content):
    return [str(item.amount) for item in statement(content).transactions]


@pytest.mark.parametrize("kind", ["052", "053", "054"])
@pytest.mark.parametrize("version", [2, 4, 6, 8, 13])
def test_every_kind_and_version(kind, version):
    entries = (
        transfer(name="Müller & Söhne", bank_reference="B1", value_date=date(2025, 3, 4)),
        transfer("-20.00", end_to_end_id="R-7"),
        returned_debit(),
        transfer("-130.00", is_reversal=True),
        transfer("20.00", is_return=True, return_reason="AC04"),
        batch_total("500.00", 4, "LAUF-1"),
    )
    found = statement(camt(entries, kind=kind, version=version, pending=[transfer("9.00")]))
    assert found.transactions == entries
    assert (found.format, found.account, found.currency) == (f"camt.{kind}", ACCOUNT, "EUR")
    assert (found.pending, found.discrepancy) == (1, "")
    assert (found.opening, found.closing) == ((None, None) if kind == "054" else (1000, 1367))


def test_any_namespace_prefix_or_none():
    text = camt([transfer()])
    prefixed = re.sub(r"<(/?)(?=[A-Z])", r"<\1ns2:", text).replace("xmlns=", "xmlns:ns2=")
    assert transaction(prefixed) == transaction(re.sub(' xmlns="[^"]*"', "", text)) == transfer()


@pytest.mark.parametrize("declared", ["UTF-8", "ISO-8859-1"])
@pytest.mark.parametrize("actual", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_the_bytes_decide_the_encoding(declared, actual):
    assert transaction(("\n" + camt([transfer()]).replace("UTF-8", declared)).encode(actual)) == transfer()


def test_several_statements_in_one_file():
    second = re.search("(?s)<Stmt>.*</Stmt>", camt([transfer("5.00")], account="DE11", opening=Decimal(-9)))[
        0
    ]
    found = statements(camt([transfer()]).replace("</Stmt>", f"</Stmt>{second}"))
    assert [(item.account, item.closing, len(item.transactions)) for item in found] == [
        (ACCOUNT, 1130, 1),
        ("DE11", -4, 1),
    ]


@pytest.mark.parametrize("interim", ["OPBD", "CLBD", "OPBD|CLBD"])
def test_interim_balances_are_checked_too(interim):
    found = statement(re.sub(interim, "ITBD", camt([transfer()], closing=Decimal(1100))))
    assert (found.opening, found.closing) == (1000, 1100)
    assert re.search("1.000,00.*130,00.*1.130,00.*1.100,00", found.discrepancy)


@pytest.mark.parametrize("version", [2, 8])
def test_a_batch_gives_its_details(version):
    singles = [returned_debit(batch_id="L1"), returned_debit("50.00", "0.00", "MD06", batch_id="L1")]
    found = statement(camt([singles], version=version))
    assert list(found.transactions) == [replace(item, batch_total=Decimal(-183)) for item in singles]


def test_a_batch_of_one_is_a_single_transaction_that_knows_its_total():
    assert transaction(camt([[transfer()]])) == transfer(batch_total=Decimal(130))


def test_a_batch_whose_details_are_in_a_notification():
    inside = "<AddtlInfInd><MsgNmId>camt.054.001.08</MsgNmId></AddtlInfInd>"
    found = transaction(entry("9", inside + details("<Refs><PmtInfId>L1</PmtInfId></Refs>")))
    assert (found.batch_size, found.batch_id, found.date) == (1, "L1", date(2025, 3, 3))


def test_details_that_do_not_add_up_leave_the_total_and_a_discrepancy():
    found = statement(entry("10", details(amount(3), amount(4))))
    assert [(item.amount, item.batch_size) for item in found.transactions] == [(-10, 2)]
    assert re.search("-10,00.*2 Einzelumsätze.*-7,00", found.discrepancy)


def test_details_in_both_directions():
    assert amounts(entry("3", details(amount(5), amount(2) + "<CdtDbtInd>CRDT</CdtDbtInd>"))) == [
        "-5.00",
        "2.00",
    ]


def test_details_without_their_charges():
    text = entry("36", details(amount(10) + charge(3, "true"), amount(20) + charge(3, "true")))
    assert [(item.amount, item.charges) for item in statement(text).transactions] == [(-13, 3), (-23, 3)]


def test_a_charge_on_the_whole_batch_is_a_transaction_of_its_own():
    text = entry("29.5", charge("0.5", "true") + details(amount(10), amount(20)), "CRDT")
    assert amounts(text) == ["10.00", "20.00", "-0.50"]


def test_details_in_a_foreign_currency():
    converted = amount(11, "USD") + f"<AmtDtls><CntrValAmt>{amount(10)}</CntrValAmt></AmtDtls>"
    assert amounts(entry("15", details(converted, amount(5)))) == ["-10.00", "-5.00"]
    assert amounts(entry("15", details(amount(11, "USD"), amount(5)))) == ["-15.00"]
    assert amounts(entry("10", details(amount(11, "USD")))) == ["-10.00"]


def test_a_booking_in_another_currency_than_the_account():
    assert "USD" in statement(entry("1", "").replace('Ccy="EUR"', 'Ccy="USD"')).discrepancy


def test_a_return_flagged_as_a_reversal_with_charges_billed_apart():
    detail = amount(6) + charge("0.70", "false") + "<RtrInf><Rsn><Cd>MD06</Cd></Rsn></RtrInf>"
    found = transaction(entry("6", "<RvslInd>true</RvslInd>" + details(detail)))
    assert (found.is_return, found.return_reason, found.is_reversal, found.charges) == (
        True,
        "MD06",
        False,
        0,
    )


def test_the_reason_from_the_german_transaction_code():
    code = "<BkTxCd><Prtry><Cd>NRTI+109+9075+902</Cd></Prtry></BkTxCd>"
    assert transaction(entry("6", details(code))).return_reason == "AC04"


def test_a_return_with_the_roles_swapped_still_names_the_customer():
    swapped = re.sub(
        "Dbtr|Cdtr", lambda role: "Cdtr" if role[0] == "Dbtr" else "Dbtr", camt([returned_debit()])
    )
    assert (transaction(swapped).name, transaction(swapped).iban) == ("Jörg Müller", PAYER)


def test_structured_remittance():
    inside = "<RmtInf><Ustrd>Strom</Ustrd><Strd><CdtrRefInf><Ref>RF18539</Ref></CdtrRefInf></Strd></RmtInf>"
    assert transaction(entry("6", details(inside))).purpose == "Strom RF18539"


def test_binary_noise_in_an_amount():
    assert amounts(entry("100.0000000000005", "")) == ["-100.00"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (">130.00<", ">NaN<", "Buchung 1: „NaN“ ist kein Betrag"),
        (">130.00<", ">1e999<", "kein Betrag"),
        (">130.00<", ">99999999999999999999<", "zu groß"),
        (">130.00<", ">130.005<", "Nachkommastellen"),
        ("2025-03-03", "2025-13-03", "Datum"),
        ("2025-03-03", "0001-01-01", "Datum"),
        ("CRDT", "PLUS", "Soll oder Haben"),
        ("BOOK", "MAYBE", "Status"),
        ("UTF-8", 'UTF-8"?><!DOCTYPE Document><?x "', "DOCTYPE"),
        ("</Acct>", "</Konto>", "Zeile 5 beschädigt"),
        ("Abschlag", "&secret;", "beschädigt"),
        ("BkToCstmrStmt", "CstmrDrctDbtInitn", "keinen Kontoauszug"),
        pytest.param("Abschlag", "x" * 30_000, "zu lang", id="long"),
        pytest.param("Abschlag", "<a/>" * 30_000, "nicht wie ein Kontoauszug", id="wide"),
        pytest.param("Abschlag", "<a>" * 100, "nicht wie ein Kontoauszug", id="deep"),
    ],
)
def test_refusals(old, new, cause):
    assert cause in refusal(camt([transfer()]).replace(old, new))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_refused(encoding, tmp_path):
    (tmp_path / "secret").write_text("geheim")
    for entity in ('"ha"', f'SYSTEM "{(tmp_path / "secret").as_uri()}"'):
        text = camt([transfer()]).replace("<Document", f"<!DOCTYPE Document [<!ENTITY a {entity}>]><Document")
        assert "Entity" in refusal(text.replace("Abschlag", "&a;").encode(encoding))
