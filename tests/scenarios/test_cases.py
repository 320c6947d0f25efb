"""The bills in cases/expected.json were computed by a separate program."""

import json

from django.apps import apps
from django.db import connection

from tests.office import CASES
from zaehlwerk.billing.models import Bill

EXPECTED = json.loads((CASES / "expected.json").read_text())
FIGURES = ("kind", "start", "end", "kwh", "annual_kwh", "net", "vat", "gross", "paid")


def dump():
    tables = [model._meta.db_table for model in apps.get_models() if model._meta.app_label != "workflows"]
    with connection.cursor() as cursor:
        return {
            table: (cursor.execute(f"SELECT * FROM {table} ORDER BY 1"), cursor.fetchall())[1]
            for table in tables
        }


def test_all_cases_come_out_to_the_cent(office):
    office.load_cases()
    office.night("2026-02-10")

    accounts = office.accounts()
    assert len(EXPECTED) == 18
    for number, expected in EXPECTED.items():
        [invoice] = accounts[number]["invoices"]
        assert {key: invoice[key] for key in FIGURES} == {key: expected[key] for key in FIGURES}, number
        assert accounts[number]["installment"] == expected["installment"], number
        lines = Bill.objects.get(contract__number=number).document.content["bill"]["lines"]
        assert sorted(line["net"] for line in lines) == sorted(
            line.split(": ")[-1].split(" at ")[0] for line in expected["lines"]
        ), number
    office.audit()


def test_a_second_run_and_a_second_load_change_nothing(office):
    office.load_cases()
    office.night("2026-02-10")
    before = dump()

    office.load("supplier", CASES / "supplier.toml")
    office.load_cases()
    office.night("2026-02-10")

    assert dump() == before
