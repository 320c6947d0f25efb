from datetime import timedelta
from decimal import Decimal

from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.office import on
from zaehlwerk.ledger.allocation import Debt, allocate
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.operations import audit

TODAY = on("2026-03-20")
DEBTS = [
    Debt(1, EntryKind.INSTALLMENT, on("2026-01-15"), Decimal(80)),
    Debt(2, EntryKind.INVOICE, on("2026-02-02"), Decimal(50), "R2026-000017"),
    Debt(3, EntryKind.INSTALLMENT, on("2026-03-15"), Decimal(80)),
    Debt(4, EntryKind.INTEREST, on("2026-03-16"), Decimal(1)),
    Debt(5, EntryKind.FEE, on("2026-03-17"), Decimal(2)),
    Debt(6, EntryKind.FEE, on("2026-03-30"), Decimal(9)),
]


def test_without_a_designation_costs_go_first_then_interest_then_the_oldest_debt():
    assert allocate(Decimal(100), DEBTS, TODAY) == [(5, 2), (4, 1), (1, 80), (2, 17)]


def test_what_is_not_yet_due_goes_last():
    assert allocate(Decimal(500), DEBTS, TODAY)[-1] == (6, 9)


def test_the_payers_designation_governs():
    assert allocate(Decimal(50), DEBTS, TODAY, "Rechnung R 2026-0000 17") == [(2, 50)]
    assert allocate(Decimal(80), DEBTS, TODAY, "ABSCHLAG MAERZ 2026") == [(3, 80)]
    assert allocate(Decimal(80), DEBTS, TODAY, "Abschlag") == [(1, 80)]


def test_the_balance_always_equals_the_open_items(office):
    contract = office.contract("A")
    postings = st.tuples(st.integers(-30_000, 30_000).filter(bool), st.integers(-40, 40), st.booleans())

    @settings(max_examples=40)
    @given(st.lists(postings, min_size=1, max_size=12))
    def check(steps):
        with transaction.atomic():
            books = Books([contract.pk], TODAY)
            for index, (cents, days, reload) in enumerate(steps):
                kind = EntryKind.INSTALLMENT if cents > 0 else EntryKind.PAYMENT
                due_date = TODAY + timedelta(days=days)
                books.post(contract.pk, kind, Decimal(cents) / 100, key=str(index), due_date=due_date)
                books.settle(contract.pk)
                if reload:
                    books.save()
                    books = Books([contract.pk], TODAY)
            books.save()

            open_amounts = [entry.open.amount for entry in contract.entries.unsettled()]
            assert sum(open_amounts) * 100 == sum(cents for cents, _, _ in steps)
            assert all(each > 0 for each in open_amounts) or all(each < 0 for each in open_amounts)
            assert [*audit.balances(), *audit.clearings()] == []
            transaction.set_rollback(True)

    check()
