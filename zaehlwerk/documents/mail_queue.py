"""Short e-mails wait as rows, so that they are stored with the work that they tell of and sent after it."""

import logging
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from email.utils import formataddr

from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.documents.dispatch import LONGEST_ATTEMPT, as_email
from zaehlwerk.documents.mail_server import MailError, MailServer, OutageError
from zaehlwerk.documents.models import Document, QueuedMail

logger = logging.getLogger(__name__)

KEPT = timedelta(days=14)
# Later, the letter itself has arrived, and may have been answered.
COPY_KEPT = timedelta(days=2)


def queue(address: str, subject: str, body: str, *, is_urgent: bool = True) -> QueuedMail:
    """Stores a mail. One that is not urgent waits for the nightly run."""
    return QueuedMail.objects.create(
        address=address, subject=subject, body=body, is_urgent=is_urgent, expires_at=timezone.now() + KEPT
    )


def queue_copy(letter: Document, address: str) -> None:
    """Stores a mail with the copy of a letter that goes by post."""
    QueuedMail.objects.create(
        address=address, letter=letter, is_urgent=False, expires_at=timezone.now() + COPY_KEPT
    )


def due() -> QuerySet[QueuedMail]:
    return QueuedMail.objects.filter(not_before__lte=timezone.now()).order_by("pk")


def send_at_night(mail_ids: Collection[int], today: date) -> Outcome:
    send(due().filter(pk__in=mail_ids), MailServer(heed_known_outage=True))
    return Outcome()


def send(mails: Iterable[QueuedMail], server: MailServer) -> int:
    """Sends the mails until the server fails, and returns how many went out."""
    sent = 0
    for mail in mails:
        row = QueuedMail.objects.filter(pk=mail.pk)
        if mail.expires_at < timezone.now():
            logger.error("The mail with id %s was given up", mail.pk)
            row.delete()
            continue
        try:
            if _send(mail, server):
                sent += 1
        except OutageError:
            break
        except (MailError, Refusal):
            # Its claim stays, and so puts off the next attempt.
            logger.exception("The mail with id %s could not be sent", mail.pk)
            row.update(was_refused=True)
    return sent


def _send(mail: QueuedMail, server: MailServer) -> bool:
    row = QueuedMail.objects.filter(pk=mail.pk)
    with server.connect() as send_message:
        if not _claim(mail):
            return False
        try:
            send_message(_message(mail))
        except OutageError:
            row.update(not_before=timezone.now())
            raise
        row.delete()
    return True


# Durable, so that Django refuses to run it inside a caller's transaction.
@transaction.atomic(durable=True)
def _claim(mail: QueuedMail) -> bool:
    """Keeps other senders off the mail. Returns False if one of them was quicker."""
    return bool(due().filter(pk=mail.pk).update(not_before=timezone.now() + LONGEST_ATTEMPT))


def _message(mail: QueuedMail) -> EmailMessage:
    if mail.letter:
        return as_email(mail.letter, mail.address, Supplier.current())
    supplier = Supplier.objects.first()
    sender = formataddr((supplier.name, supplier.email)) if supplier else None
    return EmailMessage(mail.subject, mail.body, sender, [mail.address])
