"""Public test files of other projects."""

from decimal import Decimal

import pytest

from tests.payments.statements.reading import refusal, statements, transaction
from tests.public import content


@pytest.mark.parametrize(
    ("name", "count", "adds_up"),
    [
        ("camt/ch_054_04_returns.xml", 5, True),
        ("camt/ch_054_08_batch.xml", 1, True),
        ("camt/de_052_02_ruecklastschrift.xml", 1, False),
        ("camt/de_052_08_invalid_saldo.xml", 1, True),
        ("camt/de_052_08_lastschrift.xml", 1, True),
        ("camt/de_052_08_triodos_latin1.xml", 2, False),
        ("camt/de_053_02_vrbank_sammler.xml", 5, True),
        ("camt/de_053_08_bundesbank.xml", 11, True),
        ("camt/nl_053_02_dd_reversal_batch.xml", 4, False),
        ("mt940/betterplace_sepa.sta", 97, True),
        ("mt940/commerzbank_ruecklastschrift.sta", 1, False),
        ("mt940/latin1.sta", 2, True),
        ("mt940/olb_kundennummer_split.sta", 1, False),
        ("mt940/sparkasse_interim_balance.sta", 2, True),
        ("mt940/sparkasse_storno_rc.sta", 1, False),
        ("bankcsv/gls-bank.csv", 18, True),
        ("bankcsv/sparkasse-lzo-camt-v8.csv", 7, True),
    ],
)
def test_counts_and_balances(name, count, adds_up):
    found = statements(content(name))
    assert sum(len(item.transactions) for item in found) == count
    assert all(not item.discrepancy for item in found) == adds_up


@pytest.mark.parametrize(
    ("name", "amount", "charges", "mandate"),
    [
        ("camt/de_052_02_ruecklastschrift.xml", "-53.00", "3.00", "TEST1234"),
        ("mt940/commerzbank_ruecklastschrift.sta", "-12.35", "0.50", "20852HW2723821"),
    ],
)
def test_returned_debits(name, amount, charges, mandate):
    found = transaction(content(name))
    assert (found.amount, found.charges) == (Decimal(amount), Decimal(charges))
    assert (found.is_return, found.return_reason, found.mandate_reference) == (True, "MS03", mandate)


def test_returned_transfers_and_reversals():
    found = [item for page in statements(content("mt940/betterplace_sepa.sta")) for item in page.transactions]
    assert sum(item.is_return for item in found) == 17
    assert [item.amount for item in found if item.is_reversal] == [Decimal("-204.88")] * 2


def test_a_statement_without_a_closing_balance():
    assert "Schlusssaldo" in refusal(content("mt940/olb_no_closing_balance.sta"))
