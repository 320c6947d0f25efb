"""Reads from our letters how long a customer was given to pay what was already due."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.core.workdays import earliest_due
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.ledger.open_items import Claim

# Longer than the two weeks that these letters grant, with the post and the holidays.
_LONGEST = timedelta(days=45)


@dataclass(frozen=True, slots=True)
class Extension:
    """A letter gave time `until` for the items that were due by `due_by`."""

    due_by: date
    until: date

    def covers(self, claim: Claim) -> bool:
        return claim.due_date <= self.due_by


def granted_until(claim: Claim, granted: Iterable[Extension]) -> date:
    return max((each.until for each in granted if each.covers(claim)), default=date.min)


def extensions(contracts: Sequence[Contract], supplier: Supplier, today: date) -> dict[int, list[Extension]]:
    """Covers the letter about a returned debit, and the one that announces a mandate's first debit.

    Both name a new day for items that keep their own due date. A letter that is still here counts as
    going today, because its period starts only when it arrives.
    """
    by_id = {contract.pk: contract for contract in contracts}
    recent = Document.objects.filter(
        Q(sent_on=None) | Q(sent_on__gte=today - _LONGEST - timedelta(days=supplier.grace_days)),
        contract__in=contracts,
        kind__in=[LetterKind.RETURNED_DEBIT, LetterKind.MANDATE],
        withdrawn_on=None,
    )
    found: dict[int, list[Extension]] = {}
    for pk, received_on, content in recent.values_list("contract", "received_on", "content"):
        contract = by_id[pk]
        received_on = received_on or letters.expected_receipt(contract, supplier, today)
        until = earliest_due(received_on, contract.land(supplier))
        if named := content.get("due_date"):
            until = max(until, date.fromisoformat(named))
        if content.get("debit"):
            found.setdefault(pk, []).append(Extension(until - DAY, until))
        elif items := content.get("items"):
            last_due = max(date.fromisoformat(item["due_date"]) for item in items)
            found.setdefault(pk, []).append(Extension(last_due, until))
    return found
