"""A debit tells the debtor's bank when our name or Gläubiger-ID is no longer the one that it knows."""

from importlib import import_module

from django.apps import apps
from django.db import connection
from lxml import etree

from tests import public
from tests.office import IBAN, on
from tests.payments import bank
from tests.payments.test_sepa import debited
from zaehlwerk.core.models import Supplier
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import Batch
from zaehlwerk.payments.sepa import batches
from zaehlwerk.workflows import bank_details

OLD_ID, NEW_ID = "DE98ZZZ09999999999", "DE79ZZZ01234567890"
OLD_NAME = "Stadtwerke Musterstadt GmbH"


def release(office, day):
    office.night(day, only="installments,payments")
    return bank.release(day)


def amendments(batch):
    """The texts within each debit's amendment, by mandate."""
    return {
        mandate.findtext("{*}MndtId"): mandate.xpath("*[starts-with(local-name(), 'Amdmnt')]//text()")
        for mandate in etree.parse(batch.file.path).iterfind(".//{*}MndtRltdInf")
    }


def test_the_amendment_is_sent_until_a_debit_has_gone_through(office):
    debited(office)
    Supplier.objects.update(name="Energie Süd & Co. KG", creditor_id=NEW_ID)

    withdrawn = release(office, "2026-01-12")
    batches.withdraw(withdrawn.pk, on("2026-01-12"))
    first = release(office, "2026-01-13")
    bank.statement(office, "2026-01-15", bank.total("2026-01-15", first))

    assert amendments(first) == amendments(withdrawn) == {"M-A": ["true", OLD_NAME, OLD_ID, "SEPA"]}
    assert amendments(release(office, "2026-02-12")) == {"M-A": []}
    schema = etree.XMLSchema(etree.fromstring(public.content("xsd/pain.008.001.08_GBIC_5.xsd")))
    schema.assertValid(etree.parse(first.file.path))


def test_only_what_changed_is_named_and_a_newer_mandate_needs_no_amendment(office):
    debited(office)
    newer = office.contract("B", "2026-01-01", "2026-12-31", Abschlag=80)
    bank.statement(office, "2026-01-15", bank.total("2026-01-15", release(office, "2026-01-12")))
    Supplier.objects.update(creditor_id=NEW_ID)
    bank_details.grant(newer.pk, on("2026-01-27"), iban=IBAN, holder="", signed_on=on("2026-01-27"))
    office.night("2026-01-27", only="documents")

    assert amendments(release(office, "2026-02-12")) == {"M-A": ["true", OLD_ID, "SEPA"], "B-1": []}


def test_the_upgrade_notes_the_creditor_and_each_files_id(office):
    debited(office)
    batch = release(office, "2026-01-12")
    Mandate.objects.update(creditor_name="", creditor_id="")
    Batch.objects.update(creditor_name="", creditor_id="", message_id="")

    migration = import_module("zaehlwerk.payments.migrations.0003_name_creditor_of_earlier_files")
    migration.fill(apps, connection.schema_editor())

    assert [Batch.objects.get().message_id] == bank.texts(batch, "MsgId")
    for model in (Mandate, Batch):
        assert model.objects.values_list("creditor_name", "creditor_id").get() == (OLD_NAME, OLD_ID)
