"""A booking is credited once however it comes again, and two payments stay two."""

from dataclasses import replace
from decimal import Decimal
from itertools import permutations

import pytest

from tests.clerk import text
from tests.office import IBAN, on
from tests.payments import bank
from tests.payments.statements import samples
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import BankLine

SATURDAY, MONDAY, TUESDAY = "2026-01-10", "2026-01-12", "2026-01-13"
NUMBER = "2000417"
PAYMENT = bank.transfer(MONDAY, 80, f"Abschlag {NUMBER} Müller Gerberstraße 21")
INSTANT = replace(PAYMENT, value_date=on(SATURDAY))


def notification(entries, **options):
    return samples.camt(entries, kind="054", **options)


def report(entries, **options):
    return samples.camt(entries, kind="052", **options)


def mt940_without_booking_date(entries, **options):
    content = samples.mt940(entries, **options)
    for each in entries:
        content = content.replace(f"{each.value_date:%y%m%d}{each.date:%m%d}", f"{each.value_date:%y%m%d}")
    return content


@pytest.fixture(autouse=True)
def contract(office):
    office.contract(NUMBER, "2026-01-01", "2026-12-31", Abschlag=80)


@pytest.fixture
def load(office):
    return lambda write, *entries, **options: bank.statement(
        office, TUESDAY, *entries, write=write, **options
    )


def credited(office):
    return -bank.balance(office, NUMBER) / 80


def changed(**fields):
    return replace(PAYMENT, **fields)


WITH_ID = changed(end_to_end_id="202601120000123456")
CSV = samples.sparkasse_csv
SAME = {
    "ID rounded by Excel": (CSV, WITH_ID, CSV, changed(end_to_end_id="2,02601E+17")),
    "ID cut to 15 digits": (CSV, WITH_ID, CSV, changed(end_to_end_id="202601120000123000")),
    "zeros dropped": (CSV, changed(end_to_end_id="004711"), CSV, changed(end_to_end_id="4711")),
    "evening adds IBAN and ID": (
        report, changed(iban="", bank_reference="17"), report, replace(WITH_ID, bank_reference="17"),
    ),
    "noon has only the reference": (
        report, changed(iban="", name="", purpose="", bank_reference="17"),
        report, changed(bank_reference="17"),
    ),
    "umlauts spelled out": (
        samples.camt, PAYMENT, samples.mt940, changed(purpose=f"ABSCHLAG {NUMBER} MUELLER GERBERSTRASSE 21"),
    ),
    "umlauts dropped": (CSV, PAYMENT, CSV, changed(purpose=f"Abschlag {NUMBER} M?ller Gerberstra e 21")),
    "purpose cut short": (samples.camt, PAYMENT, samples.mt940, changed(purpose=PAYMENT.purpose[:27])),
    "bank adds words": (samples.camt, PAYMENT, CSV, changed(purpose=f"TAN 4711 {PAYMENT.purpose}")),
    "name turned round": (samples.camt, PAYMENT, samples.mt940, changed(iban="", name="MUELLER, JOERG")),
    "no booking date": (mt940_without_booking_date, INSTANT, samples.camt, INSTANT),
    "booked anew on Monday": (
        notification, replace(WITH_ID, date=on(SATURDAY), value_date=on(SATURDAY)),
        samples.camt, replace(WITH_ID, value_date=on(SATURDAY)),
    ),
}  # fmt: skip


@pytest.mark.parametrize("step", [1, -1], ids=["forth", "back"])
@pytest.mark.parametrize("case", SAME)
def test_one_booking_in_two_spellings_is_stored_once(office, load, case, step):
    downloads = [SAME[case][:2], SAME[case][2:]][::step]
    summaries = [load(*each) for each in downloads * 2]

    assert summaries[1:] == ["Kontoauszug: 1 schon vorhanden.\n"] * 3
    assert (credited(office), bank.states()) == (1, ["assigned"])


NEXT_DAY = {"date": on(TUESDAY), "value_date": on(TUESDAY)}
TWO = {
    "next day": (samples.camt, PAYMENT, samples.mt940, changed(**NEXT_DAY)),
    "next day, the payer's usual ID": (samples.mt940, WITH_ID, samples.mt940, replace(WITH_ID, **NEXT_DAY)),
    "Saturday and Monday": (mt940_without_booking_date, INSTANT, mt940_without_booking_date, PAYMENT),
    "other ID": (notification, WITH_ID, samples.mt940, changed(end_to_end_id="202601120000123457")),
    "other payer": (notification, PAYMENT, samples.mt940, changed(iban=IBAN)),
    "other month": (CSV, changed(purpose=f"{NUMBER} Januar"), CSV, changed(purpose=f"{NUMBER} Februar")),
    "other number": (
        notification,
        changed(purpose=f"{NUMBER} 01/26"),
        CSV,
        changed(purpose=f"{NUMBER} 03/26"),
    ),
}


@pytest.mark.parametrize("case", TWO)
def test_two_payments_that_look_alike_are_both_credited(office, load, case):
    for each in [TWO[case][:2], TWO[case][2:]] * 2:
        load(*each)

    assert (credited(office), bank.states()) == (2, ["assigned", "assigned"])


@pytest.mark.parametrize("order", list(permutations([0, 1, 2]))[:3])
def test_balances_tell_a_days_next_statement_from_a_second_download(office, load, order):
    for index in order:
        load(samples.mt940, PAYMENT, opening=Decimal(1000 + 80 * index))
    load(samples.mt940, PAYMENT, PAYMENT, PAYMENT, opening=Decimal(1000))
    load(samples.mt940, PAYMENT, opening=Decimal(1080))

    assert credited(office) == 3


def test_a_balance_that_recurs_proves_nothing(office, load):
    sweep = bank.transfer(MONDAY, -80, "Cash-Pool", iban=IBAN)
    for entries, opening in [([PAYMENT], 0), ([sweep], 80), ([PAYMENT, sweep], 0), ([PAYMENT], 0)]:
        load(samples.mt940, *entries, opening=Decimal(opening))

    assert bank.states() == ["assigned", "foreign"]


REWORDED = changed(purpose=f"Strom Januar {NUMBER}")


@pytest.fixture
def doubtful(load):
    load(samples.camt, PAYMENT)
    assert load(samples.mt940, REWORDED) == "Kontoauszug: 1 zu klären.\n"
    return BankLine.objects.latest("pk")


def test_a_clerk_calls_it_a_duplicate_takes_that_back_and_books_it(office, load, doubtful, clerk):
    page = "backoffice:bank_line", doubtful.pk
    assert "Ist das derselbe Umsatz?" in text(clerk.get(*page))
    assert credited(office) == 1

    clerk.post(*page, wish="duplicate")
    assert load(samples.mt940, REWORDED) == "Kontoauszug: 1 schon vorhanden.\n"
    assert (credited(office), bank.states()) == (1, ["assigned", "covered"])

    clerk.post(*page, wish="reopen")
    clerk.post(*page, wish="separate")
    assert "nicht mehr offen" in text(clerk.post(*page, wish="separate"))
    assert load(samples.mt940, REWORDED) == "Kontoauszug: 1 schon vorhanden.\n"
    assert (credited(office), bank.states()) == (2, ["assigned", "assigned"])
    office.audit()


def test_a_statement_that_lists_both_ends_the_doubt(office, load, doubtful):
    load(CSV, PAYMENT, REWORDED)

    assert (credited(office), bank.states()) == (2, ["assigned", "assigned"])


def test_a_confirmed_duplicate_does_not_hide_a_real_second_payment(office, load, doubtful):
    queue.confirm_duplicate(doubtful.pk)
    load(samples.mt940, REWORDED, REWORDED)

    assert credited(office) == 2


def test_notifications_of_two_kinds_with_different_references_wait(office, load):
    load(report, changed(bank_reference="A"))
    load(notification, changed(bank_reference="B"))

    assert (credited(office), bank.states()) == (1, ["assigned", "open"])


def test_details_cover_a_total_that_has_only_its_value_date(office, load):
    details = [replace(INSTANT, amount=Decimal(amount)) for amount in (30, 50)]
    load(mt940_without_booking_date, samples.batch_total("80", 2, date=on(MONDAY), value_date=on(SATURDAY)))
    load(notification, details)

    assert (credited(office), bank.states()) == (1, ["covered", "assigned", "assigned"])


def stored_without_value_date(day, seen_in, **fields):
    fields = {"name": PAYMENT.name, "iban": PAYMENT.iban, "purpose": PAYMENT.purpose} | fields
    BankLine.objects.create(date=on(day), total=80, seen_in=seen_in, state="foreign", **fields)


@pytest.mark.parametrize(
    ("day", "seen_in", "write"),
    [
        (MONDAY, {"camt.053": ""}, samples.camt),
        (MONDAY, {"camt.053": ""}, mt940_without_booking_date),
        (SATURDAY, {"MT940": ""}, mt940_without_booking_date),
        (SATURDAY, {"MT940": ""}, samples.camt),
    ],
)
def test_lines_stored_before_value_dates_were_kept_are_recognised(load, day, seen_in, write):
    stored_without_value_date(day, seen_in, end_to_end_id="E1")

    assert load(write, replace(INSTANT, end_to_end_id="E1")) == "Kontoauszug: 1 schon vorhanden.\n"


def test_a_spelling_that_was_merged_into_an_older_line_is_recognised(load):
    stored_without_value_date(MONDAY, {"camt.053": "", "MT940": ""})

    assert load(samples.mt940, REWORDED) == "Kontoauszug: 1 schon vorhanden.\n"
