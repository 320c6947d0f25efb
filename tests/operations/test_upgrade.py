"""first-migrations.zip is a backup of the billed cases from the time when each app had one migration."""

import json
from pathlib import Path

import pytest

from tests.installation import Installation
from tests.office import CASES

BACKUP = Path(__file__).parent / "first-migrations.zip"


@pytest.mark.parametrize("engine", ["sqlite", pytest.param("postgresql", marks=pytest.mark.services)])
def test_the_oldest_data_opens_whole_and_is_worked_on(engine, new_database, tmp_path):
    site = Installation(tmp_path, **{"DATABASE_URL": new_database()} if engine == "postgresql" else {})
    site.run("restore", BACKUP)

    assert "Abschläge" in site.run("nightly", "--date", "2026-03-10", "--only", "contracts,installments")
    site.run("audit")
    assert {
        number: [bill["gross"] for bill in account["invoices"]] for number, account in site.accounts().items()
    } == {
        number: [case["gross"]] for number, case in json.loads((CASES / "expected.json").read_text()).items()
    }
