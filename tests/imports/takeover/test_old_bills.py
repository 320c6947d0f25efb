"""The old system's bills are history: for the portal and for the comparison."""

import zipfile
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from tests.api.caller import Caller
from tests.clerk import text
from tests.imports.takeover.old_system import SWITCH, item, old_bill
from tests.office import on
from tests.visitor import Visitor
from zaehlwerk.takeovers.models import OldBill
from zaehlwerk.workflows.privacy import disclosure, erasure

PDF = b"%PDF-1.4 an old bill"
BILL = old_bill(
    "2025-0815", "2024-01-01", "2024-12-31", 3660, "1.231,65", Datum="2025-01-10", Datei="pdf/0815.pdf"
)


@pytest.fixture
def with_bill(switch):
    (switch.folder / "pdf").mkdir()
    (switch.folder / "pdf" / "0815.pdf").write_bytes(PDF)
    switch.take("contracts", [switch.running(Vorjahresverbrauch=1), switch.running("B")])
    return switch


def archived(settings):
    return list(settings.MEDIA_ROOT.rglob("*.pdf"))


def test_it_posts_nothing_and_the_customer_and_the_api_get_its_pdf(with_bill, settings):
    with_bill.preview("old-bills", [BILL], SWITCH)
    assert archived(settings) == []

    assert "1 neu" in with_bill.take("old-bills", [BILL])
    assert "1 schon vorhanden" in with_bill.take("old-bills", [BILL])

    account, pk = with_bill.account("A"), OldBill.objects.get().pk
    assert (account["balance"], account["invoices"], account["letters"], len(archived(settings))) == (
        "0.00",
        [],
        [],
        1,
    )
    own, other = Visitor(with_bill.stored()), Visitor(with_bill.stored("B"), "b@post.example")
    assert "Rechnung 2025-0815 01.01.2024 bis 31.12.2024 · 3.660 kWh · 1.231,65" in own.read("postbox")
    assert own.get("old_bill", pk).getvalue() == PDF
    assert other.client.get(other.url("old_bill", pk)).status_code == 404
    api = Caller(with_bill)
    [listed] = api.read("old-bills", contract="A")["items"]
    assert (listed["gross"], api.client.get(listed["file"]).getvalue()) == ("1231.65", PDF)
    with_bill.audit()


def test_the_first_bill_compares_with_it(with_bill):
    with_bill.take("old-bills", [BILL])
    with_bill.read_year()

    with_bill.night(SWITCH, only="billing")

    assert "01.01.2024 – 31.12.2024 3.660 kWh" in with_bill.letter("A", "invoice")


@pytest.mark.parametrize(
    ("columns", "remedy"),
    [
        ({"Datei": "fehlt.pdf"}, "gibt es nicht"),
        ({"Datei": "../fremd.pdf"}, "im Ordner der Tabelle"),
        ({"Datei": "file-1"}, "keine PDF-Datei"),
        ({"Bis": "2025-06-30"}, "doppelt berechnet"),
        ({"Bis": "2023-12-31"}, "vor seinem Beginn"),
        ({"Nummer": "2025-0815"}, "auch in Zeile 2"),
    ],
)
def test_a_bad_row_leaves_no_file_behind(with_bill, settings, columns, remedy):
    with pytest.raises(CommandError, match=remedy):
        with_bill.take("old-bills", [BILL, BILL | {"Nummer": "2"} | columns])

    assert archived(settings) == []


def test_the_browser_takes_table_and_pdfs_as_one_zip_file(with_bill, clerk):
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("export/rechnungen.csv", with_bill.file([BILL]).read_bytes())
        archive.writestr("export/pdf/0815.pdf", PDF)
    alone = SimpleUploadedFile("rechnungen.csv", with_bill.file([BILL]).read_bytes())

    assert "zusammen als ZIP-Datei" in text(clerk.post("backoffice:upload", kind="old-bills", file=alone))
    preview = clerk.post(
        "backoffice:upload", kind="old-bills", file=SimpleUploadedFile("alt.zip", packed.getvalue())
    )
    clerk.post("backoffice:upload", token=preview.context["preview"]["token"])

    assert clerk.get("backoffice:old_bill", OldBill.objects.get().pk).getvalue() == PDF


def test_a_damaged_pdf_is_a_finding(with_bill, settings):
    with_bill.take("old-bills", [BILL])
    archived(settings)[0].write_bytes(b"%PDF- another")

    with pytest.raises(CommandError, match="Prüfsumme"):
        with_bill.run("audit")


def test_it_is_disclosed_and_erased(with_bill, settings, django_capture_on_commit_callbacks):
    with_bill.take("contracts", [with_bill.ended("E")])
    with_bill.take("old-bills", [BILL | {"Vertragskonto": "E"}])
    with_bill.take("open-items", [item("1", "Rechnung", "2025-11-15", 80, "E", Text="Laut Herrn Beispiel")])
    with_bill.pay("E", "2026-01-05", 80)
    customer = with_bill.stored("E").customer
    told = disclosure.as_json(customer).decode()

    with django_capture_on_commit_callbacks(execute=True):
        erasure.erase(customer, on("2037-01-01"))

    assert ("2025-0815" in told, "Laut Herrn Beispiel" in told) == (True, True)
    assert "Herrn" not in disclosure.as_json(customer).decode()
    assert (OldBill.objects.count(), archived(settings)) == (0, [])
