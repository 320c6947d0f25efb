"""Printing letters to files, and proving that the files are still the same."""

from collections.abc import Sequence
from hashlib import sha256
from typing import Protocol

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.template.loader import render_to_string

from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents.einvoice import cii, hybrid
from zaehlwerk.documents.einvoice.snapshot import snapshot_of
from zaehlwerk.documents.models import Document
from zaehlwerk.documents.pdf import to_pdfs


class DamagedFileError(Refusal):
    """An archived file is missing or is not what was stored."""


class Archived(Protocol):
    """A row whose PDF is in the archive."""

    @property
    def file(self) -> object: ...

    @property
    def sha256(self) -> str: ...


def as_html(document: Document) -> str:
    if document.content.get("erased"):
        raise Refusal("Dieses Schreiben ist gelöscht.")
    context = {**document.content, "title": document.title, "date": document.date}
    return render_to_string(f"letters/{document.kind}.html", context)


def render(document: Document) -> bytes:
    return _with_einvoice(document, *to_pdfs([as_html(document)]))


def _with_einvoice(document: Document, pdf: bytes) -> bytes:
    if not (profile := einvoice_profile(document)):
        return pdf
    invoice = snapshot_of(document.content)
    xml = cii.to_xml(invoice, document.title, document.date, pdf)
    return hybrid.embed(
        pdf, xml, profile, title=document.title, author=invoice.supplier.name, day=document.date
    )


def einvoice_profile(document: Document) -> hybrid.Profile | None:
    if buyer := document.content.get("buyer"):
        return hybrid.XRECHNUNG if buyer["leitweg_id"] else hybrid.ZUGFERD
    return None


def read_xml(document: Document) -> tuple[str, bytes]:
    """Returns a file name for an e-invoice's XML, and the XML as it was archived."""
    if not (profile := einvoice_profile(document)):
        raise Refusal("Dieses Schreiben ist keine E-Rechnung.")
    return f"{document.download_name.removesuffix('.pdf')}.xml", hybrid.extract(
        read_archived(document), profile
    )


def print_document(document: Document) -> None:
    print_documents([document])


def print_documents(documents: Sequence[Document]) -> int:
    """Renders and archives them. Returns for how many nobody else was quicker."""
    pdfs = to_pdfs([as_html(document) for document in documents])
    return sum(_archive(each, _with_einvoice(each, pdf)) for each, pdf in zip(documents, pdfs, strict=True))


def _archive(document: Document, pdf: bytes) -> bool:
    with transaction.atomic():
        unprinted = Document.objects.filter(pk=document.pk, file="")
        if not unprinted.select_for_update().exists():
            return False
        name = default_storage.save(
            f"{document.date:%Y/%m/%d}/{document.kind}-{document.pk}.pdf", ContentFile(pdf)
        )
        unprinted.update(file=name, sha256=sha256(pdf).hexdigest())
    return True


def read_archived(document: Archived) -> bytes:
    try:
        with default_storage.open(str(document.file)) as file:
            pdf: bytes = file.read()
    except FileNotFoundError:
        raise DamagedFileError(f"Die Datei {document.file} fehlt im Archiv.") from None
    if sha256(pdf).hexdigest() != document.sha256:
        raise DamagedFileError(f"Die Datei {document.file} stimmt nicht mehr mit ihrer Prüfsumme überein.")
    return pdf
