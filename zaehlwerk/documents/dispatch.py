"""Sending printed letters: by e-mail where the customer has agreed, else in the day's print batch."""

from collections.abc import Sequence
from datetime import date, timedelta
from email.utils import formataddr
from io import BytesIO

from django.core.files.base import ContentFile
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from pypdf import PdfWriter

from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.archive import einvoice_profile, print_document, read_archived, read_xml
from zaehlwerk.documents.einvoice.hybrid import XRECHNUNG
from zaehlwerk.documents.letters import receipt
from zaehlwerk.documents.mail_server import MailError, MailServer
from zaehlwerk.documents.models import Channel, Document, LetterKind, MailAttempt, PrintBatch, PrintFile

# After this, a sender is taken to have died, and another may try.
LONGEST_ATTEMPT = timedelta(minutes=5)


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


def send_email(
    document: Document, address: str, supplier: Supplier, today: date, server: MailServer | None = None
) -> bool:
    """Mails a letter, and returns False if another sender was quicker. No lock is held meanwhile.

    Raises `MailError` if the mail server does not take it; the letter then stays unsent.
    """
    attempt = MailAttempt.objects.filter(letter=document)
    with (server or MailServer()).connect() as send_message:
        message = as_email(document, address, supplier)
        if not _claim(document):
            return False
        try:
            send_message(message)
        except MailError as error:
            attempt.update(busy_until=timezone.now(), error=str(error))
            raise
        with transaction.atomic():
            # Also if it was withdrawn in this very moment, since it has gone out.
            Document.objects.filter(pk=document.pk, sent_on=None).update(
                channel=Channel.EMAIL,
                sent_to=address,
                sent_on=today,
                received_on=receipt(document.contract, supplier, today, Channel.EMAIL),
            )
            attempt.delete()
    return True


# Durable, so that Django refuses to run it inside a caller's transaction.
@transaction.atomic(durable=True)
def _claim(document: Document) -> bool:
    now = timezone.now()
    rivals = Q(letter=document)
    if document.kind == LetterKind.GRID_ORDER:
        # A Storno must not overtake the Sperrauftrag that it cancels.
        rivals |= Q(letter__contract=document.contract_id, letter__kind=LetterKind.GRID_ORDER)
    if not _still_unsent([document]).exists() or MailAttempt.objects.filter(rivals, busy_until__gt=now):
        return False
    MailAttempt(letter=document, busy_until=now + LONGEST_ATTEMPT).save()
    return True


@transaction.atomic
def add_to_print_batch(documents: Sequence[Document], supplier: Supplier, today: date) -> int:
    """Adds a file with these letters to the day's batch, laid out for double-sided printing."""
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
    """Notes a letter as delivered that a clerk has printed and handed over."""
    print_document(document)
    _still_unsent([document]).update(channel=Channel.COUNTER, sent_on=today, received_on=today)


def _still_unsent(documents: Sequence[Document]) -> QuerySet[Document]:
    ids = [document.pk for document in documents]
    return (
        Document.objects.filter(pk__in=ids, sent_on=None, withdrawn_on=None)
        .select_for_update()
        .order_by("pk")
    )
