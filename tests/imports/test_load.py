"""What holds for every kind of table."""

from io import BytesIO

import pytest
from django.core.management import CommandError
from openpyxl import Workbook

from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import CalorificValue, Reading


@pytest.fixture(params=["contracts", "readings", "calorific-values", "payments"])
def table(request, office):
    """Its kind, the model that it fills, a row, and what a dry run must print for that row."""
    office.contract("0815")
    return request.param, *{
        "contracts": (
            Contract,
            office.row("B", PLZ=9999, Abschlag="1.080,50"),
            {"contract": "B", "postcode": "09999", "installment": "1080.5", "supply_start": "2025-01-01"},
        ),
        "readings": (
            Reading,
            {"Zählernummer": "Z-0815", "Stand": "1.234,5", "Datum": "31.12.25"},
            {
                "meter": "Z-0815",
                "register": "ET",
                "date": "2025-12-31",
                "value": "1234.5",
                "kind": "operator",
            },
        ),
        "calorific-values": (
            CalorificValue,
            {"Bezirk": "Süd", "Monat": "01.2024", "Brennwert": "11.456"},
            {"district": "Süd", "month": "2024-01-01", "value": "11.456"},
        ),
        "payments": (
            Entry,
            {"Vertragskonto": "0815", "Datum": "15.01.2025", "Betrag": "80"},
            {"contract": "0815", "date": "2025-01-15", "amount": "80.00"},
        ),
    }[request.param]


def test_a_dry_run_prints_what_it_understood_and_stores_nothing(office, table):
    kind, model, row, understood = table
    before = model.objects.count()

    [record] = office.preview(kind, [row])

    assert {key: record[key] for key in understood} == understood
    assert model.objects.count() == before


def test_loading_again_changes_nothing_even_as_xlsx(office, table):
    kind, model, row, _ = table
    before, workbook, saved = model.objects.count(), Workbook(), BytesIO()
    workbook.active.append(list(row)[::-1])
    workbook.active.append(list(row.values())[::-1])
    workbook.save(saved)

    assert office.load(kind, [row]).endswith(": 1 neu.\n")
    assert office.load(kind, saved.getvalue(), "2026-03-01").endswith(": 1 schon vorhanden.\n")
    assert model.objects.count() == before + 1


def test_one_bad_row_keeps_the_good_ones_out(office, table):
    kind, model, row, _ = table
    before, first = model.objects.count(), next(iter(row))

    with pytest.raises(CommandError, match=f"Zeile 3, Spalte „{first}“: Hier fehlt ein Wert"):
        office.load(kind, [row, row | {first: ""}])
    assert model.objects.count() == before


def test_a_missing_file_is_named(office):
    with pytest.raises(CommandError, match=r"nowhere\.csv gibt es nicht"):
        office.load("readings", office.folder / "nowhere.csv")
