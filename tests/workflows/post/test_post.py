"""Free letters, the supplier's own words, and filed documents."""

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from tests.clerk import text
from tests.visitor import billed, household, photo
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document, FiledDocument, LetterWording, TextBlock
from zaehlwerk.operations.background import tasks
from zaehlwerk.workflows.models import Report
from zaehlwerk.workflows.post import filing

EMAIL = b"Received: by mx\r\nFrom: erika@post.example\r\n\r\n<script>alert(1)</script>"


def pdf_text(response):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(BytesIO(response.getvalue())).pages).split()
    )


@pytest.mark.pdf
def test_a_free_letter_is_previewed_and_then_sent_with_its_text_as_text(office, clerk):
    contract = household(office)
    block = TextBlock.objects.create(title="Termin", text="Bitte nennen Sie uns einen Termin.")
    typed = {"text": "Sie schrieben <b>{{ 1 }}</b>.", "block": block.pk}

    inserted = clerk.post("backoffice:account_brief", contract.pk, wish="insert", **typed).context["form"]
    preview = pdf_text(clerk.post("backoffice:account_brief", contract.pk, wish="preview", **typed))

    assert (inserted["subject"].value(), inserted["block"].value()) == ("Termin", None)
    assert inserted["text"].value().endswith(block.text)
    assert f"Sie schrieben <b>{{{{ 1 }}}}</b>. {block.text}" in preview
    assert not Document.objects.exists()
    assert "Brief „Termin“ geschrieben" in clerk.act("A", "brief", **typed)
    assert block.text in office.letter("A", "free_letter")


def test_an_empty_letter_is_refused(office, clerk):
    household(office)

    assert "Bitte Betreff und Text angeben" in clerk.act("A", "brief", subject="Leer")


@pytest.mark.parametrize(("model", "letters"), [(Contract, 3), (Customer, 2)])
def test_a_selection_gets_each_letter_once_even_if_the_task_comes_again(office, clerk, model, letters):
    for number, customer in (("A", "K-1"), ("B", "K-1"), ("C", "K-2"), ("D", "K-3")):
        household(office, number, Kundennummer=customer)
    page = clerk.bulk(model, "write_letter", model.objects.exclude(number__in=["D", "K-3"]))

    clerk.client.post(page.request["PATH_INFO"], {"subject": "Umbau", "text": "wir bauen um."})
    for _ in range(2):
        Report.objects.update(finished_at=None)
        tasks.make(Report.objects.get().pk)

    assert Document.objects.filter(title="Umbau").count() == letters
    assert not Document.objects.filter(contract__number="D").exists()
    assert "gilt nicht mehr" in text(clerk.client.get(page.request["PATH_INFO"], follow=True))


@pytest.mark.pdf
def test_own_words_frame_new_letters_and_leave_the_fixed_text_and_old_letters_alone(office, clerk):
    billed(office)
    before, words = (
        office.letter("A", "invoice"),
        {"opening": "schön, dass Sie da sind.", "closing": "Bis bald!"},
    )

    sample = pdf_text(clerk.post("backoffice:wording", "invoice", wish="sample", **words))
    assert all(each in sample for each in (*words.values(), "Mustermann", "Schlichtungsstelle"))
    assert not LetterWording.objects.exists()

    clerk.post("backoffice:wording", "invoice", **words)
    billed(office, "B")
    assert all(each in office.letter("B", "invoice") for each in (*words.values(), "Schlichtungsstelle"))
    assert office.letter("A", "invoice") == before


def file_away(clerk, data, name="x.pdf"):
    return clerk.act("A", "ablage", file=SimpleUploadedFile(name, data), title="Vollmacht")


@pytest.mark.parametrize(
    ("data", "suffix"),
    [(b"%PDF-1.7 x", "pdf"), (photo().read(), "jpg"), (EMAIL, "eml")],
    ids=["pdf", "jpg", "eml"],
)
def test_a_filed_document_is_in_the_verlauf_and_is_only_ever_a_download(office, clerk, data, suffix):
    household(office)

    assert "Eingang Vollmacht" in file_away(clerk, data, "seite.html")

    response = clerk.get("backoffice:filed", FiledDocument.objects.get().pk)
    assert response.getvalue() == data
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == f'attachment; filename="vollmacht_2026-02-10.{suffix}"'
    assert "schon abgelegt" in file_away(clerk, data)


def test_other_kinds_and_oversized_files_are_refused_with_the_limits(office, clerk):
    household(office)

    assert "lässt sich nicht ablegen" in file_away(clerk, b"<html><script>alert(1)</script>")
    assert "größer als 20 MB" in file_away(clerk, b"%PDF-" + bytes(filing.LARGEST_FILE))
    assert not FiledDocument.objects.exists()


def test_a_misfiled_document_is_removed_with_its_file(office, clerk, django_capture_on_commit_callbacks):
    household(office)
    file_away(clerk, EMAIL)
    filed = FiledDocument.objects.get()

    with django_capture_on_commit_callbacks(execute=True):
        page = clerk.act("A", "ablage-entfernen", document=filed.pk, reason="Falsches Konto")

    assert "Grund: Falsches Konto" in page
    assert not filed.file.storage.exists(filed.file.name)
