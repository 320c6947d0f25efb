from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.contrib.auth.models import User
from django.core import serializers

from tests.clerk import text
from tests.office import on
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.models import NumberRange
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Entry
from zaehlwerk.operations.background import tasks
from zaehlwerk.operations.nightly.jobs import STEPS
from zaehlwerk.workflows.models import Report, ReportKind

EVEN = {"Gewichtung": "linear", "Jahresverbrauch": 3650, "Abschlag": 0}


def made(kind, day):
    report = tasks.order(kind, on(day), User.objects.get(), list(STEPS))
    tasks.make(report.pk)
    report.refresh_from_db()
    assert (report.error, report.done) == ("", report.to_do)
    return {table.title: list(table.typed_rows()) for table in tasks.tables_of(report)}


@pytest.fixture
def across_new_year(office, clerk):
    """Ten kWh a day. A is billed to 31 January 2026; B has no bill since 1 July 2025."""
    office.contract("A", "2025-02-01", "2026-01-31", **EVEN)
    office.contract("B", "2025-07-01", "2026-06-30", **EVEN)
    office.read("A", "2026-01-31", 1000 + 3650)
    office.read("B", "2025-12-31", 1000 + 1840)
    office.night("2026-02-05", only="billing")
    return office


def test_levies_go_by_the_day_of_delivery(across_new_year):
    tables = made(ReportKind.LEVIES, "2025-12-31")

    # 334 and 184 days of 2025; § 3 StromStG: 20.50 EUR a MWh.
    assert tables["Stromsteuer"][0] == ["2,05 ct/kWh", 3340, Decimal("68.47"), 1840, Decimal("37.72")]
    assert tables["Konzessionsabgabe: Strom"][0][:2] == ["Musterstadt, Strom, 1,99 ct/kWh", 3340]
    assert made(ReportKind.LEVIES, "2026-12-31")["Stromsteuer"][0][1] == 310


def test_what_was_unbilled_at_the_years_end_takes_later_bills_into_account(across_new_year):
    [row, sums], *_ = made(ReportKind.UNBILLED, "2025-12-31").values()

    assert (row[1], row[3], row[5], sums[5]) == (3340, 1840, 5180, 5180)
    assert row[2] + row[4] == row[6]


def test_sales_agree_with_the_bills_and_a_storno_counts_against_them(across_new_year):
    def sales():
        return made(ReportKind.SALES, "2026-12-31")["Absatz und Erlöse nach Tarif: Strom"][-1]

    bill = Bill.objects.get()
    assert sales() == ["Zusammen", 3650, bill.net.amount]

    correction = corrections.propose(Bill.objects.all(), "Probe", on("2026-02-10"), traceable=True)
    across_new_year.night("2026-02-10", only="contracts")
    corrections.release(correction)
    across_new_year.night("2026-02-10", only="contracts")
    assert Bill.objects.count() == 3
    assert sales() == ["Zusammen", 3650, bill.net.amount]


def test_a_trial_stores_nothing_and_foretells_the_run(office, clerk):
    office.load_cases()
    office.contract("X", taken_over="2026-02-10")
    office.read("X", "2025-12-31", 99_000)

    def everything():
        models = (Bill, Entry, Document, NumberRange, Clarification)
        return [serializers.serialize("json", model.objects.order_by("pk")) for model in models]

    before, tables = everything(), made(ReportKind.TRIAL, "2026-02-10")
    assert everything() == before

    office.night("2026-02-10")
    bills = Bill.objects.all()
    assert tables["Rechnungen"][-1][1:5] == [
        18,
        sum(each.kwh for each in bills),
        sum(each.net.amount for each in bills),
        sum(each.gross.amount for each in bills),
    ]
    assert tables["Höchste Nachzahlungen"][0][4] == max(each.gross - each.demanded for each in bills).amount
    assert ["X", "Rechnung ausgesteuert"] in [row[:2] for row in tables["Klärfälle"]]


def test_a_report_is_a_page_and_a_workbook(across_new_year, clerk):
    assert "noch nicht begonnen" in text(clerk.post("backoffice:reports", kind="sales", year=2027))
    assert "Zählwerk rechnet" in text(clerk.post("backoffice:reports", kind="unbilled", year=2025))
    report = Report.objects.get()
    tasks.make(report.pk)

    assert "5.180" in text(clerk.get("backoffice:report", report.pk))
    workbook = openpyxl.load_workbook(BytesIO(clerk.get("backoffice:report", report.pk, xlsx=0).getvalue()))
    assert workbook.active["F3"].value == 5180
