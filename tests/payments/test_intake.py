import json
from dataclasses import replace
from decimal import Decimal
from itertools import permutations

import pytest
from django.core.management import CommandError

from tests.installation import Installation
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.payments.models import BankLine

DAY = "2026-01-15"
NUMBER = "2000417"
PAYMENT = bank.transfer(DAY, 80, f"Abschlag {NUMBER} Müller")
FORMATS = {
    "053": samples.camt,
    "054": lambda entries, **options: samples.camt(entries, kind="054", **options),
    "mt940": samples.mt940,
    "csv": samples.sparkasse_csv,
}


@pytest.fixture
def contract(office):
    return office.contract(NUMBER, "2026-01-01", "2026-12-31", Abschlag=80)


@pytest.mark.parametrize("order", list(permutations(FORMATS, 2)), ids="-then-".join)
def test_two_identical_payments_stay_two_however_often_they_are_downloaded(office, contract, order):
    first, second = (FORMATS[name] for name in order)
    bank.statement(office, DAY, PAYMENT, write=first)
    bank.statement(office, DAY, PAYMENT, PAYMENT, write=second)
    summary = bank.statement(office, DAY, PAYMENT, PAYMENT, write=first)

    assert summary == "Kontoauszug: 2 schon vorhanden.\n"
    assert bank.balance(office, NUMBER) == -160


def test_identical_payments_in_separate_notifications_are_told_apart_by_the_banks_reference(office, contract):
    for reference in ("1", "2", "2"):
        bank.statement(office, DAY, replace(PAYMENT, bank_reference=reference), write=FORMATS["054"])

    assert bank.balance(office, NUMBER) == -160


def test_an_archive_with_statement_and_notification_books_once(office, contract):
    files = {name: FORMATS[name]([PAYMENT], account=bank.OURS) for name in ("053", "054")}
    office.load("bank", samples.zipped(files), DAY)

    assert bank.balance(office, NUMBER) == -80


@pytest.mark.parametrize("step", [1, -1], ids=["total first", "details first"])
def test_a_batch_and_its_details_book_once(office, step):
    for number in ("A", "B"):
        office.contract(number, "2026-01-01", "2026-12-31", Abschlag=80, **with_mandate(number))
    office.night("2026-01-12")
    batch = bank.release("2026-01-12")
    ours = [bank.collected(DAY, debit) for debit in batch.instructions.all()]
    others = [bank.transfer(DAY, 10, "Vertragskonto A"), bank.transfer(DAY, 20, "Vertragskonto B")]
    totals = [bank.total(DAY, batch), samples.batch_total("30.00", 2, date=on(DAY))]

    for name, entries in [("053", totals), ("054", [ours, others])][::step]:
        bank.statement(office, DAY, *entries, write=FORMATS[name])

    assert (bank.balance(office, "A"), bank.balance(office, "B")) == (-10, -20)
    assert "open" not in bank.states()
    office.audit()


@pytest.mark.parametrize("write", [samples.camt, samples.mt940])
def test_the_banks_storno_takes_a_payment_back(office, contract, write):
    storno = replace(PAYMENT, amount=-PAYMENT.amount, is_reversal=True, date=on("2026-01-16"))
    bank.statement(office, DAY, PAYMENT, write=write)
    bank.statement(office, "2026-01-16", storno, write=write)

    assert (bank.balance(office, NUMBER), bank.states()) == (0, ["covered", "covered"])
    office.audit()


def test_pending_rows_and_the_banks_own_charges_touch_no_account(office, contract):
    charge = bank.transfer(DAY, "-12.90", "Kontoführung", iban="", name="")
    bank.statement(office, DAY, charge, pending=[PAYMENT])

    assert (bank.balance(office, NUMBER), bank.states()) == (0, ["foreign"])


GOOD = samples.camt([PAYMENT], account=bank.OURS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (samples.camt([PAYMENT], account=IBAN), f"gehört zum Konto {IBAN}"),
        (samples.mt940([PAYMENT], account="37040044/532013001"), "gehört zum Konto"),
        (samples.camt([PAYMENT], account=bank.OURS, closing=Decimal(1)), "1,00"),
        (GOOD.replace("EUR", "CHF"), "lautet auf CHF"),
        (samples.zipped({"a.xml": GOOD, "b.xml": GOOD[:-60]}), "b.xml"),
        (GOOD.replace("?>", '?><!DOCTYPE d [<!ENTITY e "e">]>', 1), "DOCTYPE"),
    ],
    ids=["other account", "other number", "balances", "currency", "truncated", "entities"],
)
def test_a_bad_statement_is_refused_with_its_reason_and_nothing_is_stored(office, contract, content, message):
    with pytest.raises(CommandError, match=message):
        office.load("bank", content, DAY)

    assert not BankLine.objects.exists()


def test_the_account_may_be_named_the_old_way(office, contract):
    office.load("bank", samples.mt940([PAYMENT], account="37040044/0532013000"), DAY)

    assert bank.states() == ["assigned"]


def test_a_dry_run_needs_no_set_up_and_only_warns_of_the_balances(tmp_path):
    path = tmp_path / "statement.xml"
    path.write_text(samples.camt([replace(PAYMENT, amount=Decimal("-7.50"))], closing=Decimal(1)))

    result = Installation(tmp_path).attempt("load", "bank", path, "--dry-run")

    assert result.returncode == 0
    assert {"date": DAY, "amount": "-7.50"}.items() <= json.loads(result.stdout).items()
    assert result.stderr.startswith("Hinweis: ")
