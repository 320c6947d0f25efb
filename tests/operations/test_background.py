from django.core.files.uploadedfile import SimpleUploadedFile

from tests.clerk import text
from tests.office import CASES, with_mandate
from zaehlwerk.backoffice import payments, uploads
from zaehlwerk.contracts.models import Contract
from zaehlwerk.operations.background import tasks
from zaehlwerk.payments.models import Batch
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.workflows.models import Report


def finished(clerk):
    report = Report.objects.first()
    tasks.make(report.pk)
    return text(clerk.get("backoffice:report", report.pk))


def test_a_large_file_is_checked_and_loaded_in_the_background(office, clerk, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_BYTES_IN_REQUEST", 10)
    clerk.post(
        "backoffice:upload", kind="contracts", file=SimpleUploadedFile("a.csv", b"Name;Ort\nErika;Aue\n")
    )
    assert "Abgebrochen" in finished(clerk)

    file = SimpleUploadedFile("a.csv", (CASES / "contracts.csv").read_bytes())
    assert "Zählwerk rechnet" in text(clerk.post("backoffice:upload", kind="contracts", file=file))
    assert "18 neu. Noch ist nichts gespeichert" in finished(clerk)
    clerk.post("backoffice:upload", token=Report.objects.first().arguments[2])
    assert not Contract.objects.exists()

    assert "Verträge: 18 neu" in finished(clerk)
    assert {each.history_user.username for each in Contract.history.all()} == {"admin"}


def test_a_large_batch_is_released_in_the_background(office, clerk, monkeypatch):
    monkeypatch.setattr(payments, "MAX_INSTRUCTIONS_IN_REQUEST", 0)
    office.contract("A", "2026-02-01", "2027-01-31", Abschlag=80, **with_mandate("A"))
    office.night("2026-02-10")

    clerk.post("backoffice:proposals", direction="debit", date=proposed().get().date)
    assert not Batch.objects.exists()

    assert "1 Auftrag über 80,00 €" in finished(clerk)
    assert Batch.objects.get().released_by.username == "admin"


def test_a_report_is_deleted_after_a_month(office, clerk):
    clerk.post("backoffice:reports", kind="sales", year=2025)

    office.night("2026-03-12")
    assert Report.objects.exists()
    office.night("2026-03-13")
    assert not Report.objects.exists()
