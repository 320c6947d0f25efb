"""What is read from a bank's words, in any format."""

from decimal import Decimal

import pytest

from tests.payments.statements.reading import transaction
from tests.payments.statements.samples import PAYER, sparkasse_csv, transfer


def read(amount="130.00", **fields):
    return transaction(sparkasse_csv([transfer(amount, **fields)]))


@pytest.mark.parametrize(
    ("written", "purpose", "end_to_end_id"),
    [
        ("EREF+NOTPROVIDED SVWZ+Strom", "Strom", ""),
        ("EREF+A 1 SVWZ+Strom ABWA+Oma", "Strom", "A 1"),
        ("EREF+A1\nStrom 4711", "Strom 4711", "A1"),
        (f"Strom EREF: A1 IBAN: {PAYER} BIC: COBADEFFXXX", "Strom", "A1"),
        ("Strom EREF: A1 Konto 4711", "Strom Konto 4711", "A1"),
        (f"Neue IBAN: {PAYER} Konto 4711", f"Neue IBAN: {PAYER} Konto 4711", ""),
        ("AEROBIC: Halle 2", "AEROBIC: Halle 2", ""),
    ],
)
def test_tags_are_taken_out_and_the_payers_words_kept(written, purpose, end_to_end_id):
    found = read(purpose=written)
    assert (found.purpose, found.end_to_end_id) == (purpose, end_to_end_id)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("RUECKLASTSCHRIFT Sonstige Gruende", "MS03"),
        ("Rückgabe mangels Deckung", "AM04"),
        ("Konto aufge löst", "AC04"),
        ("Widerspruch durch den Zahler", "MD06"),
        ("Kein gültiges Mandat", "MD01"),
        ("Rueckgabegrund: MS02 sonstige Gründe", "MS02"),
        ("Rechnung R-AC01-7", ""),
    ],
)
def test_reasons_in_words(words, reason):
    found = read("-130.00", text="Rücklastschrift", purpose=words)
    assert (found.is_return, found.return_reason) == (True, reason)


def test_a_customer_who_makes_good_a_return_is_paying():
    assert not read(purpose="Rücklastschrift März, Rueckgabegrund: AM04").is_return


def test_a_fee_for_a_return_is_no_return():
    assert not read("-3.00", text="ENTGELT RUECKLASTSCHRIFT").is_return


def test_the_charges_of_both_banks():
    purpose = "Strom EREF: A1 ENTG: 3,00 EUR fremd und 2,50 EUR eigen ORG.BETR.: 1.010,00 EUR"
    assert read("-1015.50", text="Retourenbelastung", purpose=purpose).charges == Decimal("5.50")


def test_a_payer_cannot_state_charges():
    assert read(purpose="OAMT+200,00 COAM+70,00").charges == 0


def test_the_size_of_a_batch():
    assert read(text="SAMMEL-LS-EINZUG", iban="", purpose="DATUM 03.03.2025 ANZAHL 12").batch_size == 12
    assert read(text="SAMMEL-LS-EINZUG", end_to_end_id="E1").batch_size == 0
