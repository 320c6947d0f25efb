"""Short e-mails that go out at once and are no letters."""

import logging
from email.utils import formataddr
from typing import Any

from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from zaehlwerk.core.models import Supplier

logger = logging.getLogger(__name__)


def send(name: str, address: str, /, **context: Any) -> bool:
    """The first line of portal/mail/<name>.txt is the subject. Returns whether the server took the mail."""
    supplier = Supplier.objects.first()
    text = render_to_string(f"portal/mail/{name}.txt", {"supplier": supplier, **context})
    subject, _, body = text.strip().partition("\n")
    sender = formataddr((supplier.name, supplier.email)) if supplier else None
    try:
        EmailMessage(subject, body.strip(), sender, [address]).send()
    except OSError:
        logger.exception("The mail '%s' could not be sent", name)
        return False
    return True
