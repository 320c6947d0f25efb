"""Printing letters to files, and proving that the files are still the same."""

from hashlib import sha256

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents.models import Document
from zaehlwerk.documents.pdf import render_pdf


class DamagedFileError(Refusal):
    """An archived file is missing or is not what was stored."""


def render(document: Document) -> bytes:
    context = {**document.content, "title": document.title, "date": document.date}
    return render_pdf(f"letters/{document.kind}.html", context)


def print_document(document: Document) -> bool:
    """Renders and archives it, unless someone else was quicker."""
    if document.content.get("erased"):
        raise Refusal("Dieses Schreiben ist gelöscht.")
    pdf = render(document)
    with transaction.atomic():
        unprinted = Document.objects.filter(pk=document.pk, file="")
        if not unprinted.select_for_update().exists():
            return False
        name = default_storage.save(
            f"{document.date:%Y/%m/%d}/{document.kind}-{document.pk}.pdf", ContentFile(pdf)
        )
        unprinted.update(file=name, sha256=sha256(pdf).hexdigest())
    return True


def read_archived(document: Document) -> bytes:
    try:
        with default_storage.open(str(document.file)) as file:
            pdf: bytes = file.read()
    except FileNotFoundError:
        raise DamagedFileError(f"Die Datei {document.file} fehlt im Archiv.") from None
    if sha256(pdf).hexdigest() != document.sha256:
        raise DamagedFileError(f"Die Datei {document.file} stimmt nicht mehr mit ihrer Prüfsumme überein.")
    return pdf
