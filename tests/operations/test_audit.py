"""Each finding that the audit knows, caused behind the product's back."""

from pathlib import Path

import pytest
from django.core.management import CommandError
from django.db import connection, transaction
from django.db.models import F

from tests.office import with_mandate
from tests.payments import bank
from zaehlwerk.billing.models import Bill, Takeover
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import NumberRange
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Clearing, Entry
from zaehlwerk.payments.models import BankLine, Batch


def archived():
    return Path(Document.objects.get().file.path)


DAMAGES = {
    "die offenen Posten ergeben": lambda: Entry.objects.filter(kind="invoice").update(open=0),
    "passt nicht zu den Ausgleichen": lambda: Clearing.objects.update(total=1),
    "verbindet unpassende Buchungen": lambda: Clearing.objects.update(debt=F("credit"), credit=F("debt")),
    "R2026-000002 fehlt": lambda: NumberRange.objects.update(last=F("last") + 1),
    "stammt aus keinem Nummernkreis": lambda: NumberRange.objects.update(last=0),
    "eine Lücke": lambda: Bill.objects.update(start="2025-01-02"),
    "eine Überschneidung": lambda: Takeover.objects.update(unbilled_from="2025-01-02"),
    "passt nicht zur letzten Rechnung": lambda: Contract.objects.update(billed_until="2025-12-30"),
    "Storno und stornierte Rechnung": lambda: Bill.objects.update(is_valid=False),
    "passen nicht zu den Positionen": lambda: Bill.objects.update(net=F("net") + 1, vat=F("vat") - 1),
    "Gebucht sind": lambda: Bill.objects.update(demanded=1),
    "gibt es keine Rechnung": lambda: Entry.objects.filter(kind="payment").update(kind="invoice"),
    "passt nicht zu seinen Buchungen": lambda: BankLine.objects.update(state="open"),
    "passt nicht zu den laufenden Lastschriften": lambda: Entry.objects.update(collecting=False),
    "passt nicht zu ihren Aufträgen": lambda: Batch.objects.update(total=1),
    "Prüfsumme": lambda: archived().write_bytes(b"%PDF"),
    "fehlt im Archiv": lambda: archived().unlink(),
}


def drop_the_guards():
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            for model in (Bill, Entry, Clearing, BankLine, Batch):
                cursor.execute(f"ALTER TABLE {model._meta.db_table} DISABLE TRIGGER USER")
        else:
            for (name,) in cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
                cursor.execute(f'DROP TRIGGER "{name}"')


def test_audit_finds_each_kind_of_damage(office):
    office.contract("A", taken_over="2026-01-02", Abschlag=0, **with_mandate("A"))
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-02")
    bank.statement(office, "2026-01-05", bank.transfer("2026-01-05", 100, "R2026-000001"))
    office.night("2026-01-20")
    bank.release("2026-01-20")
    drop_the_guards()
    pdf = archived().read_bytes()

    for finding, damage in DAMAGES.items():
        office.audit()
        with transaction.atomic():
            damage()
            with pytest.raises(CommandError, match=finding):
                office.run("audit")
            transaction.set_rollback(True)
        archived().write_bytes(pdf)
