from pathlib import Path

import pytest
from django.core.management import CommandError
from django.db.models import F

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import NumberRange
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Entry

DAMAGES = {
    "die offenen Posten ergeben": lambda: Entry.objects.filter(kind="invoice").update(open=0),
    "passt nicht zu den Ausgleichen": lambda: Entry.objects.update(open=0),
    "R2026-000002 fehlt": lambda: NumberRange.objects.update(last=F("last") + 1),
    "passt nicht zur letzten Rechnung": lambda: Contract.objects.update(billed_until="2025-12-30"),
    "Prüfsumme": lambda: Path(Document.objects.get().file.path).write_bytes(b"%PDF"),
    "fehlt im Archiv": lambda: Path(Document.objects.get().file.path).unlink(),
}


@pytest.mark.parametrize("finding", DAMAGES)
def test_audit_finds_damage(office, finding):
    office.contract("A", taken_over="2026-01-02")
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-02")
    office.audit()

    DAMAGES[finding]()

    with pytest.raises(CommandError, match=finding):
        office.run("audit")
