"""Prints and sends the letters that wait."""

from collections.abc import Collection
from datetime import date

from django.db.models import QuerySet

from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.documents.archive import print_documents
from zaehlwerk.documents.dispatch import add_to_print_batch, as_email, send_email
from zaehlwerk.documents.letters import email_for
from zaehlwerk.documents.models import Document, LetterKind


def _waiting(today: date) -> QuerySet[Document]:
    return Document.objects.filter(sent_on=None, withdrawn_on=None, date__lte=today)


def unprinted(today: date) -> QuerySet[Document]:
    return _waiting(today).exclude(contract=None).filter(file="")


def unsent(today: date) -> QuerySet[Document]:
    return _waiting(today).exclude(contract=None).exclude(file="")


def about_orders(today: date) -> QuerySet[Document]:
    return _waiting(today).filter(contract=None)


def send_order_letters(document_ids: Collection[int], today: date) -> Outcome:
    return _print_and_send(about_orders(today).filter(pk__in=document_ids), today)


def send_urgent(today: date) -> None:
    """Orders to the grid operator do not wait for the night, which retries those that fail here."""
    urgent = _waiting(today).filter(kind=LetterKind.GRID_ORDER)
    if urgent.exists():
        _print_and_send(urgent, today)


def _print_and_send(documents: QuerySet[Document], today: date) -> Outcome:
    print_documents(list(documents.filter(file="")))
    return _send(documents.exclude(file=""), today)


def print_letters(contract_ids: Collection[int], today: date) -> Outcome:
    outcome = Outcome()
    outcome.counts["PDF-Dateien"] = print_documents(
        list(unprinted(today).filter(contract__in=contract_ids).order_by("pk"))
    )
    return outcome


def send_letters(contract_ids: Collection[int], today: date) -> Outcome:
    return _send(unsent(today).filter(contract__in=contract_ids), today)


def _send(documents: QuerySet[Document], today: date) -> Outcome:
    supplier, outcome, for_post = Supplier.current(), Outcome(), []
    waiting = documents.order_by("contract_id", "pk")
    parties = waiting.select_related("contract__customer", "contract__supply_point")
    server_error: OSError | None = None
    for document in parties.prefetch_related("contract__customer__consents"):
        if not (address := email_for(document, today)):
            for_post.append(document)
            continue
        try:
            if server_error:
                raise server_error
            outcome.counts["E-Mails"] += send_email(document, address, supplier, today)
        except OSError as error:
            # Waiting out the same dead server for every letter would take all night.
            server_error = error if isinstance(error, ConnectionError | TimeoutError) else None
            outcome.obstacles[document.contract_id or document.pk] = Obstacle(
                Reason.DISPATCH_FAILED, f"„{document.title}“ ließ sich nicht per E-Mail senden: {error}"
            )
    outcome.counts["Briefe"] = add_to_print_batch(for_post, supplier, today)
    for document in for_post:
        # § 41f(5) EnWG: the Ankündigung should come electronically too. Only the letter counts.
        if (
            document.kind == LetterKind.ANNOUNCEMENT
            and document.sent_on
            and document.contract
            and not server_error
        ):
            as_email(document, document.contract.customer.email, supplier).send(fail_silently=True)
    return outcome
