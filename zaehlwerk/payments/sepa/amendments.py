"""Which mandates the debtor's bank still knows under our former name or Gläubiger-ID."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import OuterRef, Subquery

from zaehlwerk.core.bulk import having
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import Batch, Instruction


@dataclass(frozen=True, slots=True)
class Creditor:
    name: str
    creditor_id: str


def known_creditors(mandates: Sequence[Mandate]) -> dict[int, Creditor]:
    """Returns, by mandate, the creditor of its last successful debit, or else the one it was given to.

    An amendment is therefore repeated until a debit that carries it has gone through.
    """
    # A move copies a mandate to the new contract, so its reference and account identify it.
    debits = Instruction.objects.collected().filter(
        mandate__reference=OuterRef("reference"), iban=OuterRef("iban")
    )
    rows = Mandate.objects.annotate(last=Subquery(debits.order_by("-pk").values("batch")[:1]))
    last_batch = dict(having(rows.values_list("pk", "last"), "pk", (each.pk for each in mandates)))
    batches = Batch.objects.in_bulk(set(last_batch.values()) - {None})
    known = {}
    for mandate in mandates:
        source = batches.get(last_batch[mandate.pk], mandate)
        if source.creditor_id:
            known[mandate.pk] = Creditor(source.creditor_name, source.creditor_id)
    return known
