"""Prints and sends the letters that wait."""

import logging
from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import F, Q, QuerySet

from zaehlwerk.contracts.models.contract import addressee_lookups
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.documents import mail_queue
from zaehlwerk.documents.archive import print_documents
from zaehlwerk.documents.dispatch import add_to_print_batch, send_email
from zaehlwerk.documents.letters import email_for
from zaehlwerk.documents.mail_server import MailError, MailServer
from zaehlwerk.documents.models import Document, LetterKind

logger = logging.getLogger(__name__)


def _waiting(today: date) -> QuerySet[Document]:
    return Document.objects.filter(sent_on=None, withdrawn_on=None, date__lte=today)


def unprinted(today: date) -> QuerySet[Document]:
    return _waiting(today).exclude(contract=None).filter(file="")


def unsent(today: date) -> QuerySet[Document]:
    return _waiting(today).exclude(contract=None).exclude(file="")


def about_orders(today: date) -> QuerySet[Document]:
    return _waiting(today).filter(contract=None)


def grid_orders(today: date) -> QuerySet[Document]:
    return _waiting(today).filter(kind=LetterKind.GRID_ORDER)


def urgent(today: date) -> QuerySet[Document]:
    """Orders to the grid operator, and the receipts of customers' orders (§ 312i(1) BGB)."""
    has_address = Q(order__email__gt="") | Q(order__customer__email__gt="")
    return grid_orders(today) | _waiting(today).filter(has_address, kind=LetterKind.ORDER_RECEIPT)


def send_order_letters(document_ids: Collection[int], today: date) -> Outcome:
    documents = about_orders(today).filter(pk__in=document_ids)
    print_documents(list(documents.filter(file="")))
    return _send(documents.exclude(file=""), today, MailServer(heed_known_outage=True))


def send_urgent(today: date, server: MailServer | None = None) -> None:
    """Prints and sends the letters that do not wait for the night. One that fails holds up no other."""
    server = server or MailServer()
    for document in urgent(today).order_by(F("order").asc(nulls_first=True), "pk"):
        try:
            if not document.file:
                print_documents([document])
            _send(urgent(today).filter(pk=document.pk), today, server)
        except Exception:
            logger.exception("The letter with id %s could not be sent", document.pk)


def print_letters(contract_ids: Collection[int], today: date) -> Outcome:
    outcome = Outcome()
    outcome.counts["PDF-Dateien"] = print_documents(
        list(unprinted(today).filter(contract__in=contract_ids).order_by("pk"))
    )
    return outcome


def send_letters(contract_ids: Collection[int], today: date) -> Outcome:
    return _send(unsent(today).filter(contract__in=contract_ids), today, MailServer(heed_known_outage=True))


def _send(documents: QuerySet[Document], today: date, server: MailServer) -> Outcome:
    supplier, outcome, for_post = Supplier.current(), Outcome(), []
    waiting = documents.order_by("contract_id", "pk")
    parties = waiting.select_related("contract__customer", "contract__supply_point")
    for document in parties.prefetch_related(*addressee_lookups("contract__")):
        if not (address := email_for(document, today)):
            for_post.append(document)
            continue
        try:
            if send_email(document, address, supplier, today, server):
                outcome.counts["E-Mails"] += 1
        except MailError as error:
            outcome.obstacles[document.contract_id or document.pk] = Obstacle(
                Reason.DISPATCH_FAILED, f"„{document.title}“ ließ sich nicht per E-Mail senden: {error}"
            )
    if for_post:
        outcome.counts["Briefe"] = _post(for_post, supplier, today)
    return outcome


@transaction.atomic
def _post(documents: list[Document], supplier: Supplier, today: date) -> int:
    count = add_to_print_batch(documents, supplier, today)
    for document in documents:
        # § 41f(5) EnWG: the Ankündigung should come electronically too. Only the letter counts.
        is_announcement = document.kind == LetterKind.ANNOUNCEMENT and document.sent_on
        if is_announcement and document.contract and (address := document.contract.addressee_on(today).email):
            mail_queue.queue_copy(document, address)
    return count
