from contextlib import closing

import pytest
from django.db import connection

from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.history import acting_as, note_in_history
from zaehlwerk.core.query_planner import refresh_statistics
from zaehlwerk.customers.models import Customer

AWKWARD = ["NULL", 'O\'Brien "%s" {a,b} \\', ""]


@pytest.fixture
def customers(db):
    rows = [Customer(number=f"K{n}", name="Muster") for n in range(3)]
    insert_rows(rows)
    return rows


def test_ids_are_found_among_more_than_a_statement_has_parameters(customers):
    ids = [customers[0].pk, *range(customers[2].pk, customers[2].pk + 70_000)]

    assert set(Customer.objects.filter(pk__among=ids)) == {customers[0], customers[2]}
    assert list(Customer.objects.exclude(pk__among=ids)) == [customers[1]]
    assert not Customer.objects.filter(pk__among=[])
    assert Customer.objects.get(pk__among=Customer.objects.filter(number="K1").values("pk")) == customers[1]


def test_text_is_updated_as_it_is_and_the_history_copies_it(customers, admin_user):
    for customer, text in zip(customers, AWKWARD, strict=True):
        customer.addition = text
    update_rows(customers, "addition")
    with acting_as(admin_user):
        note_in_history(customers, "100 % geprüft")

    history = Customer.history.order_by("id")
    assert [row.addition for row in history] == AWKWARD
    assert {(row.history_user, row.history_change_reason, row.history_type) for row in history} == {
        (admin_user, "100 % geprüft", "~")
    }


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite plans without statistics")
def test_the_planner_learns_of_a_table_that_has_grown(db):
    insert_rows([Customer(number=f"K{n}", name="Muster") for n in range(3000)])
    refresh_statistics()

    assert " rows=3000 " in Customer.objects.filter(name="Muster").order_by().explain()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL has this setting")
@pytest.mark.parametrize(("options", "cost"), [("", "1.1"), ("-c random_page_cost=3", "3")])
def test_a_connection_prefers_indexes_unless_told_otherwise(db, options, cost):
    other = connection.copy()
    other.settings_dict["OPTIONS"]["options"] = options

    with closing(other), other.cursor() as cursor:
        cursor.execute("SHOW random_page_cost")
        assert cursor.fetchone() == (cost,)
