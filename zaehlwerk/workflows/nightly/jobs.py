"""What the nightly run does, in order."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing import installments, plans, posting, reading_requests
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.sepa import proposals
from zaehlwerk.workflows.nightly import mailroom

STEPS = {
    "contracts": "Verträge",
    "readings": "Ablesung",
    "billing": "Abrechnung",
    "installments": "Abschläge",
    "payments": "Zahlungsverkehr",
    "dunning": "Mahnwesen",
    "documents": "Druck und Versand",
}


@dataclass(frozen=True, slots=True)
class Job:
    """`work` checks each contract's state again under its lock, so doing it twice does no harm."""

    step: str
    select: Callable[[date], Iterable[int]]
    work: Callable[[Collection[int], date], Outcome]
    chunk_size: int = 500
    queue: str = "posting"


def _ids(rows: QuerySet[Any], field: str = "pk") -> Iterable[int]:
    return rows.order_by().values_list(field, flat=True)


JOBS = {
    "reading_requests": Job(
        "readings",
        lambda today: _ids(reading_requests.not_yet_asked(today)),
        reading_requests.request_readings,
    ),
    "billing": Job("billing", lambda today: _ids(posting.due_for_billing(today)), posting.bill_contracts),
    "first_plans": Job("installments", lambda today: _ids(plans.without_plan(today)), plans.set_first_plans),
    "installments": Job(
        "installments",
        lambda today: _ids(installments.plans_due(today + installments.LEAD_TIME), "contract"),
        installments.raise_installments,
    ),
    "sepa": Job("payments", proposals.contracts_with_work, proposals.propose),
    "printing": Job(
        "documents",
        lambda today: _ids(mailroom.unprinted(today), "contract"),
        mailroom.print_letters,
        20,
        "printing",
    ),
    "dispatch": Job(
        "documents",
        lambda today: _ids(mailroom.unsent(today), "contract"),
        mailroom.send_letters,
        250,
        "printing",
    ),
    "clocks": Job(
        "documents", lambda today: _ids(Entry.objects.awaiting_clock(), "contract"), mailroom.start_clocks
    ),
}
