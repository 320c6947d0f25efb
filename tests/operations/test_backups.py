import json
from zipfile import ZipFile

import pytest

from tests.installation import Installation
from tests.office import CASES, Office, with_mandate

pytestmark = pytest.mark.services


def rows_of(backup):
    with ZipFile(backup) as archive:
        tables = [name for name in archive.namelist() if name.startswith("tables/")]
        return {name: [json.loads(line) for line in archive.open(name)] for name in tables}


def books(site):
    return site.run("accounts").replace(str(site.home), "")


def test_an_installation_moves_from_sqlite_to_postgresql_and_back_and_works_on(new_database, tmp_path):
    office = Office(tmp_path)
    first, second, third = (
        Installation(tmp_path, ZAEHLWERK_HOME=str(tmp_path / name), **database)
        for name, database in (("first", {}), ("second", {"DATABASE_URL": new_database()}), ("third", {}))
    )
    rows = [office.row("A", Name="Größe „\\“", **with_mandate("A")), office.row("B", cutoff="2026-01-31")]
    readings = [
        {"Zählernummer": f"Z-{name}", "Datum": day, "Stand": value, "Art": kind}
        for name, end in (("A", "2025-12-31"), ("B", "2026-01-31"))
        for day, value, kind in (("2025-01-01", 1000, "Einzug"), (end, 3500, "Ablesung"))
    ]
    first.run("migrate")
    first.run("load", "supplier", CASES / "supplier.toml")
    first.run("load", "contracts", office.file(rows), "--date", "2026-01-02")
    first.run("load", "readings", office.file(readings), "--date", "2026-02-01")
    first.run("nightly", "--date", "2026-01-14")
    first.run("backup", "first.zip")

    (tmp_path / "cut.zip").write_bytes((tmp_path / "first.zip").read_bytes()[:-100])
    assert "beschädigt" in second.attempt("restore", "cut.zip").stderr
    second.run("migrate")
    second.run("restore", "first.zip")
    assert "schon Daten" in second.attempt("restore", "first.zip").stderr
    second.run("backup", "second.zip")
    third.run("restore", "second.zip")

    assert rows_of(tmp_path / "second.zip") == rows_of(tmp_path / "first.zip")
    assert books(third) == books(first)
    second.run("nightly", "--date", "2026-02-10", "--only", "billing")
    assert [bill["number"] for bill in second.accounts()["B"]["invoices"]] == ["R2026-000002"]
    third.run("audit")
