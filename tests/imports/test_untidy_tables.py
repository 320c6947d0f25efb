"""Tables as scripts, Excel and old systems write them."""

import re
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from django.core.management import CommandError

from tests.office import on
from zaehlwerk.imports.kinds import load


def workbook(row, stored_result=None):
    """`stored_result` is what Excel would keep for the formula, as its cell's type and value."""
    book, file = openpyxl.Workbook(), BytesIO()
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save(file)
    if stored_result is None:
        return file.getvalue()
    saved, (kind, value) = BytesIO(), stored_result
    with ZipFile(file) as source, ZipFile(saved, "w") as target:
        for name in source.namelist():
            formula = f' t="{kind}"><f>80*11</f><v>{value}</v>'.encode()
            target.writestr(name, re.sub(rb"><f>80\*11</f><v\s*(?:/>|></v>)", formula, source.read(name)))
    return saved.getvalue()


def test_a_formula_without_a_result_is_refused_by_its_cell(office):
    file = workbook(office.row("A", **{"Gezahlte Abschläge": "=80*11"}))

    with pytest.raises(
        CommandError, match=r"Zeile 2, Spalte „Gezahlte Abschläge“.*ohne gespeichertes Ergebnis"
    ):
        office.preview("contracts", file)


@pytest.mark.parametrize(("result", "paid"), [(("n", 880), "880"), (("str", ""), "0.00")])
def test_a_formula_with_a_result_is_read(office, result, paid):
    file = workbook(office.row("A", **{"Gezahlte Abschläge": "=80*11"}), result)

    assert office.preview("contracts", file)[0]["paid"] == paid


@pytest.mark.parametrize("made_of_it", ["01. Mrz", "Dez 14", "3-May", "01.03.2026"])
@pytest.mark.parametrize("column", ["Hausnummer", "Zählernummer"])
def test_a_number_that_excel_made_a_date_is_refused_in_csv_too(office, column, made_of_it):
    with pytest.raises(CommandError, match="Excel hat daraus ein Datum gemacht"):
        office.preview("contracts", [office.row("A", **{column: made_of_it})])


@pytest.mark.parametrize(("encoding", "note"), [("mac_roman", "Mac OS Roman"), ("cp850", "Codepage 850")])
def test_a_mac_or_dos_table_is_read_and_its_code_page_named(office, encoding, note):
    file = office.file([office.row("A", Vorname="Jörg")]).read_text().encode(encoding)

    report = load("contracts", BytesIO(file), on("2026-02-10"))

    assert report.records[0]["first_name"] == "Jörg"
    assert note in report.notes[0]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("Eheleute", ""), ("Familie", ""), ("Herr und Frau", ""), ("Frau Dr.", "Frau"), ("Fa.", "Firma")],
)
def test_an_ordinary_salutation_is_taken(office, typed, meant):
    assert office.preview("contracts", [office.row("A", Anrede=typed)])[0]["salutation"] == meant
