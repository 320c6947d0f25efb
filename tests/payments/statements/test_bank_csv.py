import re
from datetime import date
from decimal import Decimal

import pytest

from tests.payments.statements.reading import refusal, statement, statements, transaction
from tests.payments.statements.samples import (
    ACCOUNT,
    PAYER,
    batch_total,
    returned_debit,
    sparkasse_csv,
    transfer,
    volksbank_csv,
)

DAYS = [
    transfer(amount, date=date(2025, 3, day)) for day, amount in enumerate(["1284.00", "-39.20", "5.00"], 1)
]

OLD_VOLKSBANK = f"""\
"Volksbank eG"

"BLZ:";"12030000";;"Datum:";"04.03.2019"
"Konto:";"202051";;"Uhrzeit:";"10:37:52"

"Buchungstag";"Valuta";"Auftraggeber/Zahlungsempfänger";"Empfänger/Zahlungspflichtiger";"Konto-Nr.";"IBAN";\
"BLZ";"BIC";"Vorgang/Verwendungszweck";"Kundenreferenz";"Währung";"Umsatz";" "
"04.03.2019";"04.03.2019";"Stadtwerke";"Ott";;;;;"GUTSCHRIFT
Abschlag Vertragskonto 1234
56 IBAN: {PAYER[:18]}
{PAYER[18:]} BIC: COBADEFFXXX";;"EUR";"1.130,00";"H"
"01.03.2019";"01.03.2019";"Stadtwerke";;;;;;"ABSCHLUSS
Februar";;"EUR";"30,00";"S"

"01.03.2019";;;;;;;;;"Anfangssaldo";"EUR";"100,00";"S"
"04.03.2019";;;;;;;;;"Endsaldo";"EUR";"1.000,00";"H"
"""


def test_sparkasse():
    entries = [transfer(end_to_end_id="E1"), batch_total("500.00", 1, "LAUF-1")]
    found = statement(sparkasse_csv(entries, pending=[transfer()]).encode("cp1252"))
    assert list(found.transactions) == entries[::-1]
    assert (found.format, found.account, found.pending, found.opening) == ("CSV", ACCOUNT, 1, None)


@pytest.mark.parametrize("export", [sparkasse_csv, volksbank_csv])
def test_a_returned_debit(export):
    found = transaction(export([returned_debit()]))
    assert (found.amount, found.is_return, found.return_reason, found.charges) == (-133, True, "AM04", 3)
    assert (found.end_to_end_id, found.mandate_reference) == ("E2E-1", "M-1")


def test_sparkasse_mt940_with_tags_and_no_year():
    found = transaction(
        "Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;"
        "Beguenstigter/Zahlungspflichtiger;Kontonummer;BLZ;Betrag;Waehrung;Info\n"
        f"202051;31.12;02.01.25;EINZUG;EREF+E1MREF+M1CRED+DE98ZZZ1SVWZ+Strom;Ott;{PAYER};X;5,00;EUR;\n"
    )
    assert (found.date, found.iban) == (date(2024, 12, 31), PAYER)
    assert (found.end_to_end_id, found.mandate_reference, found.purpose) == ("E1", "M1", "Strom")


def test_old_volksbank():
    found = statement(OLD_VOLKSBANK)
    assert (found.account, found.opening, found.closing, found.discrepancy) == (
        "12030000/202051",
        -100,
        1000,
        "",
    )
    credit, debit = found.transactions
    assert (credit.amount, credit.name, credit.iban, credit.text) == (1130, "Ott", PAYER, "GUTSCHRIFT")
    assert (credit.purpose, debit.amount) == ("Abschlag Vertragskonto 123456", -30)
    assert "fehlt der Endsaldo" in refusal(OLD_VOLKSBANK.rpartition('"04.03.2019"')[0])


def test_old_volksbank_with_a_column_for_each_line():
    found = statement(
        "Kontonummer;Buchungstag;Wertstellung;Auftraggeber/Empfänger;Buchungstext;VWZ1;VWZ2;Betrag;"
        "Kontostand;Währung\n202051;03.03.2015;03.03.2015;Ott;Gutschrift;Strom;März;5,00;1.005,00;EUR\n"
    )
    assert (found.account, found.opening, found.transactions[0].purpose) == ("202051", 1000, "Strom März")


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
def test_the_running_balance_in_any_order(order):
    header, *rows = volksbank_csv(DAYS).splitlines(keepends=True)
    found = statement(header + "".join(rows[index] for index in order))
    assert (found.opening, found.closing, found.discrepancy) == (1000, Decimal("2249.80"), "")


def test_a_missing_row_breaks_the_running_balance():
    header, newest, _, oldest = volksbank_csv(DAYS).splitlines(keepends=True)
    assert re.search("Zeile 2.*2.284,00.*5,00.*2.249,80", statement(header + newest + oldest).discrepancy)


def test_each_account_is_a_statement():
    found = statements(sparkasse_csv([transfer()]) + sparkasse_csv(DAYS, account=PAYER))
    assert [(item.account, len(item.transactions)) for item in found] == [(ACCOUNT, 1), (PAYER, 3)]


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: re.sub(",00|(?<=,[0-9])0", "", text),
        lambda text: text.replace("1284,00", "1.284"),
        lambda text: text.replace("1284,00", "1.284,00 €"),
        lambda text: text.replace(",", ".").replace(";", ","),
        lambda text: text.replace(";", "\t").encode("utf-16"),
        lambda text: re.sub(r"0(\d)\.03\.2025", r"\1.3.25", text),
        lambda text: re.sub(r"(\d\d)\.03\.2025", r"2025-03-\1 00:00:00", text),
        lambda text: f"\ufeffsep=;\r\n{text};;;;\r\n",
        lambda text: text.rstrip(),
    ],
)
def test_after_excel(rewrite):
    found = statement(rewrite(volksbank_csv(DAYS)))
    assert (list(found.transactions), found.discrepancy) == (DAYS[::-1], "")


def test_a_reference_that_excel_has_rounded_is_dropped():
    assert transaction(sparkasse_csv([transfer(end_to_end_id="1,23457E+15")])).end_to_end_id == ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("130,00", "NaN", "Zeile 2: „NaN“ ist kein Betrag"),
        ("130,00", "", "Betrag fehlt"),
        ("130,00", "130,0051", "Nachkommastellen"),
        ("03.03.25", "03/04/25", "kein Datum"),
        ("03.03.25", "32.03.25", "Datum"),
        ("EUR", "EUR.", "keine Währung"),
        ("gebucht", "geb", "unvollständig oder unbekannt"),
        ('"Abschlag März"', "Abschlag;März", "mehr Spalten"),
        ('"Betrag"', "Summe", "„Betrag“"),
        ('"Waehrung"', "Betrag", "zweimal"),
    ],
)
def test_refusals(old, new, cause):
    assert cause in refusal(sparkasse_csv([transfer()]).replace(old, new))
