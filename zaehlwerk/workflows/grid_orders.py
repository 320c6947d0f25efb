"""Orders to the grid operator that the mail server does not take."""

from datetime import date

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents import outbox
from zaehlwerk.documents.dispatch import hand_over


@transaction.atomic
def note_passed_on(contract_id: int, document_id: int, how: str, today: date) -> None:
    """Notes that a clerk has given an order to the grid operator, so that it is no longer mailed."""
    contract = Contract.objects.locked(contract_id)
    order = outbox.grid_orders(today).filter(contract=contract, pk=document_id).first()
    if order is None:
        raise Refusal("Dieser Auftrag ist inzwischen versandt oder zurückgezogen.")
    hand_over(order, today)
    record(contract, today, f"„{order.title}“ dem Netzbetreiber selbst übermittelt: {how}")
