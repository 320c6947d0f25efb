"""What the database itself refuses. These run on whichever engine DATABASE_URL names."""

from contextlib import contextmanager

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction

from tests.office import on
from zaehlwerk.billing.models import Bill, InstallmentPlan
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.guards import AppendOnly
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Clearing, Entry
from zaehlwerk.metering.models import Meter
from zaehlwerk.payments.models import BankLine

GUARDS = {
    model: constraint
    for model in apps.get_models()
    for constraint in model._meta.constraints
    if isinstance(constraint, AppendOnly)
}
MUTABLE = {
    Bill: {"is_valid"},
    Entry: {"open", "collecting", "arrangement"},
    InstallmentPlan: {"next_due", "replaced_from"},
    BankLine: {"seen_in", "state", "remark", "sepa_batch", "instruction", "duplicate_of"},
}


@contextmanager
def refused(by):
    with pytest.raises(IntegrityError, match=by), transaction.atomic():
        yield


@pytest.fixture
def books(office):
    office.contract("A", "2024-01-01", "2024-12-31")
    office.read("A", "2024-12-31", 3500)
    office.pay("A", "2024-12-31", 100)
    office.night("2025-01-02")


@pytest.mark.parametrize("model", GUARDS)
def test_no_field_is_left_unguarded_by_oversight(model):
    fields = {field.name for field in model._meta.concrete_fields}

    assert fields - {
        "id",
        *GUARDS[model].frozen,
        *GUARDS[model].once,
        *GUARDS[model].personal,
    } == MUTABLE.get(model, set())


def test_the_books_are_neither_changed_nor_deleted(books):
    for model in (Bill, Entry, Clearing, Document, InstallmentPlan):
        with refused(GUARDS[model].name):
            model.objects.update(date=on("2020-01-01"))
        with refused(GUARDS[model].name), connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {model._meta.db_table}")


def test_some_fields_are_written_once(books):
    letter = Document.objects.create(
        contract=Contract.objects.get(), kind="invoice", title="Rechnung", date=on("2025-01-02"), content={}
    )
    letters = Document.objects.filter(pk=letter.pk)

    assert letters.update(sha256="a", received_on=on("2025-01-08")) == 1
    for change in ({"sha256": "b"}, {"sha256": ""}, {"received_on": None}, {"content": {"net": 1}}):
        with refused("document_append_only"):
            letters.update(**change)


def test_no_day_is_billed_twice(books):
    again = Bill.objects.get()
    again.pk, again.number, again.start = None, "R-again", again.end
    again.entry = Entry.objects.exclude(pk=again.entry_id).first()
    again.document = Document.objects.create(contract=again.contract, date=again.date, content={})

    with refused("bill_each_day_once"):
        again.save()


def test_contracts_of_one_verbrauchsstelle_share_no_day(office):
    contract = office.contract("A", Lieferende="2025-06-30")
    contract.pk, contract.number = None, "B"
    contract.supply_start, contract.supply_end = on("2025-06-30"), None

    with pytest.raises(ValidationError, match="schon ein anderer Vertrag"):
        contract.validate_constraints()
    with refused("contract_one_at_a_time"):
        contract.save()

    contract.supply_start = on("2025-07-01")
    contract.validate_constraints()
    contract.save()
    with refused("contract_one_at_a_time"):
        Contract.objects.filter(number="A").update(supply_end=None)


def test_meters_of_one_verbrauchsstelle_share_only_the_exchange_day(office):
    point = office.contract("A").supply_point
    Meter.objects.update(removed_on=on("2025-06-30"))
    new = Meter(number="new", supply_point=point, installed_on=on("2025-06-29"))

    with pytest.raises(ValidationError, match="schon ein anderer Zähler"):
        new.validate_constraints()
    with refused("meter_one_at_a_time"):
        new.save()

    new.installed_on = on("2025-06-30")
    new.validate_constraints()
    new.save()
    with refused("meter_one_at_a_time"):
        Meter.objects.filter(number="new").update(installed_on=None)
