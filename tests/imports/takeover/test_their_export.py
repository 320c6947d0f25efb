"""The old system's names are mapped once, and bad rows come back as a workbook."""

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from tests.clerk import text
from tests.imports.takeover.old_system import SWITCH, item
from tests.office import on
from zaehlwerk.backoffice.kept_files import TABLES
from zaehlwerk.takeovers.models import ColumnName
from zaehlwerk.tariffs.models import Tariff

THEIR_NAMES = {"Vertragskonto": "VKONT", "Kundennummer": "GPART", "Tarif": "TARIFTYP", "Abschlag": "BETRW"}


def theirs(row):
    """Their column Abschlag holds something else."""
    return {THEIR_NAMES.get(name, name): value for name, value in row.items()} | {"Abschlag": "monatlich"}


def upload(clerk, switch, kind, rows, **fields):
    return clerk.post(
        "backoffice:upload",
        kind=kind,
        file=SimpleUploadedFile("export.csv", switch.file(rows).read_bytes()),
        **fields,
    )


def chosen(clerk, token, **choices):
    form = clerk.get("backoffice:map_names", token).context["form"]
    values = {field.name: choices.get(field.label, field.value() or "") for field in form}
    return text(clerk.post("backoffice:map_names", token, **values))


def test_a_clerk_maps_columns_and_tariffs_once_and_every_later_file_is_understood(switch, clerk):
    refused = upload(clerk, switch, "contracts", [theirs(switch.running(Tarif="E-SV01"))], day="01.01.2026")
    token = refused.context["kept"].token
    assert "In der Kopfzeile fehlt „Vertragskonto“" in text(refused)

    assert "noch nicht zugeordnet: Kundennummer" in chosen(
        clerk, token, VKONT="Vertragskonto", TARIFTYP="Tarif"
    )
    columns = {name: ours for ours, name in THEIR_NAMES.items()}
    assert "Mehr als einmal gewählt: Abschlag" in chosen(clerk, token, **columns)
    chosen(clerk, token, **columns, Abschlag="")
    assert "Die Zuordnung ist gespeichert" in chosen(
        clerk, token, **{"E-SV01": Tariff.objects.get(code="flex").pk}
    )
    assert "1 neu" in text(clerk.post("backoffice:upload", token=token, wish="preview"))
    clerk.post("backoffice:upload", token=token)
    switch.take("contracts", [theirs(switch.running("B", Tarif="e-sv01", Abschlag=70))])
    switch.take("contracts", [switch.running("C", Abschlag=60)])

    assert [each["installment"] for each in switch.accounts().values()] == ["100.00", "70.00", "60.00"]
    assert (switch.stored().tariff.code, switch.stored().takeover.date) == ("flex", on(SWITCH))
    assert "export.csv" in text(clerk.get("backoffice:takeover"))


def test_bad_rows_come_back_with_their_reasons_and_load_once_they_are_mended(switch, clerk):
    switch.take("contracts", [switch.running()])
    rows = [item("1", "Rechnung", "2025-11-15", 10), item("=2", "Schuld", "31.11.2025", 10)]
    token = upload(clerk, switch, "open-items", rows).context["kept"].token
    switch.attempt("load", "open-items", switch.file(rows), "--errors", switch.folder / "fehler.xlsx")

    workbook = load_workbook(BytesIO(clerk.get("backoffice:bad_rows", token).getvalue()))

    header, (line, reasons, *cells) = workbook.active.values
    assert (header, line, cells) == (
        ("Zeile", "Grund", *rows[0]),
        3,
        ["A", "=2", "Schuld", "31.11.2025", "10"],
    )
    assert ("Art: Möglich sind" in reasons, "Fällig: Dieses Datum gibt es nicht" in reasons) == (True, True)
    assert list(load_workbook(switch.folder / "fehler.xlsx").active.values) == list(workbook.active.values)
    assert workbook.active["D2"].data_type == "s"
    workbook.active["E2"], workbook.active["F2"] = "Rechnung", "30.11.2025"
    workbook.save(switch.folder / "mended.xlsx")
    assert switch.notes("open-items", switch.folder / "mended.xlsx") == ""


@pytest.mark.parametrize("kind", TABLES)
def test_each_table_has_an_empty_template_that_it_reads(switch, clerk, kind):
    data = clerk.get("backoffice:template", kind).getvalue()

    [header] = load_workbook(BytesIO(data)).active.values
    report = TABLES[kind](on(SWITCH)).load(data)

    assert header[0].endswith("*")
    assert (len(report.records), report.notes) == (0, [])


def test_a_kept_mapping_can_be_read_and_deleted(switch, clerk):
    name = ColumnName.objects.create(table="open-items", theirs="VK", ours="Vertragskonto")

    assert "VK → Vertragskonto" in text(clerk.get("backoffice:kept_names"))
    assert "Gelöscht: 1 Zuordnung" in text(clerk.post("backoffice:kept_names", columns=[name.pk]))
    assert not ColumnName.objects.exists()
