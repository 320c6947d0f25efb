"""What a bill does to its account. 3,500 kWh in 2024 cost 1,650.80 EUR, and the next Abschlag is 130 EUR."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.office import on, with_mandate
from zaehlwerk.billing.posting import bill_contracts
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier


def bill_2024(office, paid, **columns):
    columns = {"Jahresverbrauch": 3500, "Abschlag": 120, "Gezahlte Abschläge": paid, **columns}
    office.contract("A", "2024-01-01", "2024-12-31", "2025-01-16", **columns)
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-16", only="billing")


def open_items(office):
    return [(item["kind"], item["open"]) for item in office.account("A")["items"] if item["open"] != "0.00"]


def test_an_unpaid_installment_stays_open_beside_the_bill(office):
    columns = {"Jahresverbrauch": 3500, "Abschlag": 120, "Gezahlte Abschläge": 1200}
    office.contract("A", "2024-01-01", "2024-12-31", "2024-11-01", **columns)
    Supplier.objects.update(grace_days=365)
    office.night("2024-12-20")
    office.pay("A", "2024-12-20", 120, "Abschlag November")
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-02")

    assert office.account("A")["invoices"][0]["paid"] == "1320.00"
    assert open_items(office) == [("installment", "120.00"), ("invoice", "210.80")]
    letter = office.letter("A", "invoice")
    assert "Zu zahlen: 330,80 €" in letter
    assert "Davon sind 120,00 € bereits überfällig" in letter


def test_a_credit_that_the_next_installment_covers_is_set_off(office):
    bill_2024(office, "1700,80")
    office.night("2025-02-10", since="2025-01-16")

    assert open_items(office) == [("installment", "80.00")]
    assert "mit Ihrem Abschlag am 15.02.2025. Er beträgt dann einmalig 80,00 €" in office.letter(
        "A", "invoice"
    )


def test_a_larger_credit_is_paid_out_within_two_weeks(office):
    bill_2024(office, "1780,81")

    assert office.account("A")["items"][0]["refund_by"] == "2025-01-30"


@pytest.mark.parametrize(
    ("columns", "sent", "due"),
    [
        ({}, "2025-01-16", "2025-02-05"),
        ({}, "2025-01-21", "2025-02-10"),
        ({"E-Mail": "a@post.example", "Versand": "E-Mail"}, "2025-01-16", "2025-01-31"),
        ({"E-Mail": "a@post.example", "Versand": "E-Mail"}, "2025-01-17", "2025-02-03"),
    ],
)
def test_the_due_date_follows_the_dispatch(office, columns, sent, due):
    bill_2024(office, 1500, **columns)
    office.night(sent)

    assert office.account("A")["invoices"][0]["due_date"] == due


def test_the_queries_do_not_grow_with_the_contracts_of_a_chunk(office):
    numbers = [f"Q{n:02}" for n in range(23)]
    rows = [office.row(number, Abschlag=90, **with_mandate(number)) for number in numbers]
    office.load("contracts", rows, "2025-11-01")
    states = [("2025-01-01", 1000, "Einzug"), ("2025-12-31", 3500, "Ablesung")]
    readings = [
        {"Zählernummer": f"Z-{number}", "Datum": day, "Stand": value, "Art": kind}
        for number in numbers
        for day, value, kind in states
    ]
    office.load("readings", readings)
    ids, counts = list(Contract.objects.values_list("pk", flat=True)), []

    for chunk in (ids[:2], ids[2:]):
        with CaptureQueriesContext(connection) as queries:
            assert bill_contracts(chunk, on("2026-01-05")).counts["Rechnungen"] == len(chunk)
        counts.append(len(queries))

    assert counts[0] == counts[1]
