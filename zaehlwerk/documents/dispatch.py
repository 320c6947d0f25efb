"""Sending printed letters: by e-mail where the customer has agreed, else in the day's print batch."""

from collections.abc import Sequence
from datetime import date
from email.utils import formataddr
from io import BytesIO

from django.core.files.base import ContentFile
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from pypdf import PdfWriter

from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.archive import einvoice_profile, print_document, read_archived, read_xml
from zaehlwerk.documents.einvoice.hybrid import XRECHNUNG
from zaehlwerk.documents.letters import receipt
from zaehlwerk.documents.models import Channel, Document, PrintBatch, PrintFile


def as_email(document: Document, address: str, supplier: Supplier) -> EmailMessage:
    return EmailMessage(
        subject=document.title,
        body=render_to_string("letters/email.txt", {**document.content, "title": document.title}),
        from_email=formataddr((supplier.name, supplier.email)),
        to=[address],
        attachments=[_attachment(document)],
    )


def _attachment(document: Document) -> tuple[str, bytes, str]:
    # The authorities' inboxes take one invoice a mail, so the PDF travels within the XRechnung.
    if einvoice_profile(document) is XRECHNUNG:
        return *read_xml(document), "application/xml"
    return document.download_name, read_archived(document), "application/pdf"


def send_email(document: Document, address: str, supplier: Supplier, today: date) -> bool:
    """Raises OSError if the mail server does not take it; the letter then stays unsent."""
    message = as_email(document, address, supplier)
    with transaction.atomic():
        unsent = _still_unsent([document])
        if not unsent.exists():
            return False
        message.send()
        unsent.update(
            channel=Channel.EMAIL,
            sent_to=address,
            sent_on=today,
            received_on=receipt(document.contract, supplier, today, Channel.EMAIL),
        )
    return True


@transaction.atomic
def add_to_print_batch(documents: Sequence[Document], supplier: Supplier, today: date) -> int:
    """One more file in the day's batch, laid out for double-sided printing."""
    unsent = set(_still_unsent(documents).values_list("pk", flat=True))
    letters = [document for document in documents if document.pk in unsent]
    if not letters:
        return 0
    writer, merged = PdfWriter(), BytesIO()
    for document in letters:
        writer.append(BytesIO(read_archived(document)), import_outline=False)
        if len(writer.pages) % 2:
            writer.add_blank_page()
    writer.write(merged)

    batch, _ = PrintBatch.objects.get_or_create(date=today)
    print_file = PrintFile(batch=batch, letters=len(letters), sheets=len(writer.pages) // 2)
    print_file.file.save(
        f"print/{today}/druckstapel-{today}-{letters[0].pk}.pdf", ContentFile(merged.getvalue())
    )
    for document in letters:
        document.channel, document.print_file, document.sent_on = Channel.POST, print_file, today
        document.received_on = receipt(document.contract, supplier, today, Channel.POST)
    update_rows(letters, "channel", "print_file", "sent_on", "received_on")
    return len(letters)


def hand_over(document: Document, today: date) -> None:
    """For what a clerk prints at the counter."""
    print_document(document)
    _still_unsent([document]).update(channel=Channel.COUNTER, sent_on=today, received_on=today)


def _still_unsent(documents: Sequence[Document]) -> QuerySet[Document]:
    ids = [document.pk for document in documents]
    return (
        Document.objects.filter(pk__in=ids, sent_on=None, withdrawn_on=None)
        .select_for_update()
        .order_by("pk")
    )
