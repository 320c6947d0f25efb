"""Mail that should have left and has not."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse
from django.utils import timezone

from zaehlwerk.core import german
from zaehlwerk.documents import mail_server, outbox
from zaehlwerk.documents.models import Document, QueuedMail

MAX_ORDERS_SHOWN = 10
USUAL_WAIT = timedelta(minutes=1)


def alarms(today: date) -> Iterator[tuple[str, str]]:
    """Yields a text for each, and the address of the page that helps, if there is one."""
    orders = outbox.grid_orders(today).select_related("contract", "mail_attempt").defer("content")
    shown = list(orders.order_by("pk")[:MAX_ORDERS_SHOWN])
    for order in shown:
        text = (
            f"„{order.title}“ zum Vertragskonto {order.contract} ist noch nicht beim Netzbetreiber. "
            f"{_cause(order)}"
        )
        yield text, reverse("backoffice:account_auftrag-uebermittelt", args=[order.contract_id])
    if len(shown) == MAX_ORDERS_SHOWN and (more := orders.count() - MAX_ORDERS_SHOWN):
        yield f"Weitere Aufträge an den Netzbetreiber, die warten: {german.number(more)}.", ""
    late = QueuedMail.objects.filter(
        is_urgent=True, was_refused=False, queued_at__lt=timezone.now() - USUAL_WAIT
    )
    if count := late.count():
        waiting = german.count(count, "E-Mail wartet", "E-Mails warten")
        yield f"{waiting} auf den Versand. {mail_server.known_outage()}", ""


def _cause(order: Document) -> str:
    attempt = getattr(order, "mail_attempt", None)
    cause = (attempt and attempt.error) or mail_server.known_outage()
    return f"{cause} Zählwerk versucht es weiter." if cause else "Der Versand läuft."
