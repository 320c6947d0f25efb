"""Short e-mails that are no letters."""

from typing import Any

from django.template.loader import render_to_string

from zaehlwerk.core.models import Supplier
from zaehlwerk.documents import mail_queue
from zaehlwerk.documents.models import QueuedMail


def send(name: str, address: str, /, *, is_urgent: bool = True, **context: Any) -> QueuedMail:
    """Queues the mail portal/mail/<name>.txt, whose first line is its subject.

    It is part of the caller's transaction, and goes out after the request or, if not urgent, at night.
    """
    text = render_to_string(f"portal/mail/{name}.txt", {"supplier": Supplier.objects.first(), **context})
    subject, _, body = text.strip().partition("\n")
    return mail_queue.queue(address, subject, body.strip(), is_urgent=is_urgent)
