"""Tells whether Zählwerk has built on a contract's takeover. Until then its data can simply be replaced."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Q, QuerySet

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.documents.models import Document, FiledDocument, LetterKind
from zaehlwerk.dunning.models import Restoration
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Adjustment, Entry
from zaehlwerk.payments.models import Instruction, Progress
from zaehlwerk.selfservice.models import Declaration, ReportedReading

# The night writes these anew when they are discarded before dispatch.
ROUTINE_LETTERS = (
    LetterKind.INSTALLMENT_PLAN,
    LetterKind.READING_REQUEST,
    LetterKind.INFORMATION,
    LetterKind.ACCOUNT_REQUEST,
    LetterKind.PRICE_CHANGE,
    LetterKind.TERMS_CHANGE,
)
# An Abschlag that is only demanded follows from the plan, and is raised again.
OWN_INSTALLMENTS = Q(is_taken_over=False, kind=EntryKind.INSTALLMENT) | Q(
    reverses__is_taken_over=False, reverses__kind=EntryKind.INSTALLMENT
)


def _traces() -> Iterator[tuple[str, QuerySet[Any]]]:
    yield "eine Rechnung", Bill.objects.all()
    yield "eine Zahlung oder Buchung", Entry.objects.filter(is_taken_over=False).exclude(OWN_INSTALLMENTS)
    yield "einen freigegebenen Zahlungsauftrag", Instruction.objects.exclude(progress=Progress.PROPOSED)
    yield "ein Schreiben", Document.objects.exclude(sent_on=None, kind__in=ROUTINE_LETTERS)
    yield "ein abgelegtes Dokument", FiledDocument.objects.all()
    yield "eine Kulanz oder sonstige Leistung", Adjustment.objects.all()
    yield "einen Auftrag zur Wiederherstellung", Restoration.objects.all()
    yield "einen Auftrag", Order.objects.all()
    for model in (Declaration, ReportedReading):
        yield "eine Meldung des Kunden", model.objects.all()


def own_business(contract_ids: Collection[int]) -> dict[int, str]:
    """Locks the contracts, and says of each that can no longer be replaced what it has of ours."""
    rows = Contract.objects.lock(contract_ids).values_list("pk", "takeover")
    found = {pk: "wurde nicht übernommen, sondern hier angelegt" for pk, takeover in rows if takeover is None}
    for what, traces in _traces():
        for pk in traces.filter(contract__among=contract_ids).values_list("contract", flat=True).distinct():
            found.setdefault(pk, f"hat schon {what} aus Zählwerk")
    return found
