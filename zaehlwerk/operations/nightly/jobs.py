"""What the nightly run does, in order."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing import (
    corrections,
    information,
    installments,
    payment_notices,
    plans,
    posting,
    reading_requests,
    reading_watch,
)
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.documents import mail_queue, outbox
from zaehlwerk.dunning import run as dunning
from zaehlwerk.dunning import safeguards
from zaehlwerk.imports import reported_values
from zaehlwerk.ledger import clocks
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import ReportedValue
from zaehlwerk.operations.background import expiry
from zaehlwerk.payments.sepa import proposals
from zaehlwerk.selfservice import postbox
from zaehlwerk.workflows.campaigns import announcing, publishing
from zaehlwerk.workflows.lifecycle import bonuses, moves, substitute, tariff_changes
from zaehlwerk.workflows.privacy import advertising, erasure
from zaehlwerk.workflows.selfservice import declarations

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
    on_contracts: bool = True
    """Only a contract can be parked; a failure on anything else is logged and tried again the next night."""


def _ids(rows: QuerySet[Any], field: str = "pk") -> Iterable[int]:
    return rows.order_by().values_list(field, flat=True)


def _over(
    step: str, rows: Callable[[date], QuerySet[Any]], work: Any, field: str = "pk", **options: Any
) -> Job:
    return Job(step, lambda today: _ids(rows(today), field), work, **options)


JOBS = {
    "tariffs": _over(
        "contracts", publishing.tariffs_with_dated_changes, publishing.apply_dated_changes, on_contracts=False
    ),
    "tariff_changes": _over("contracts", tariff_changes.due, tariff_changes.apply, "contract"),
    "terms": _over("contracts", announcing.terms_to_adopt, announcing.adopt_terms, "contract"),
    "substitute": _over("contracts", substitute.run_out, substitute.conclude, chunk_size=50),
    "forwarding": _over("contracts", moves.moved_out, moves.forward_mail),
    "changes": Job("contracts", announcing.contracts_to_tell, announcing.announce),
    "bonuses": _over("contracts", bonuses.due, bonuses.grant, "contract"),
    "advertising": _over("contracts", advertising.expired, advertising.end, on_contracts=False),
    "old_orders": _over("contracts", erasure.stale_orders, erasure.erase_orders, on_contracts=False),
    "reported_values": _over(
        "contracts", lambda today: ReportedValue.objects.waiting(), reported_values.retry, on_contracts=False
    ),
    reported_values.JOB: _over(
        "contracts", reported_values.contracts_in_question, reported_values.retry_for_contracts
    ),
    "old_reports": _over("contracts", expiry.expired, expiry.delete, on_contracts=False),
    "changed_readings": Job("contracts", reading_watch.news, reading_watch.look, on_contracts=False),
    "corrections": _over(
        "contracts", lambda today: corrections.waiting(), corrections.work, "contract", chunk_size=200
    ),
    "reading_requests": _over("readings", reading_requests.not_yet_asked, reading_requests.request_readings),
    "information": _over("readings", information.due_for_information, information.inform),
    "billing": _over("billing", posting.due_for_billing, posting.bill_contracts),
    "outdated_corrections": _over(
        "billing", lambda today: corrections.untried(), corrections.try_again, "contract", chunk_size=200
    ),
    "first_plans": _over("installments", plans.without_plan, plans.set_first_plans),
    "installments": _over(
        "installments",
        lambda today: installments.plans_due(today + installments.LEAD_TIME),
        installments.raise_installments,
        "contract",
    ),
    "announced": _over(
        "payments", lambda today: payment_notices.announced(), payment_notices.check_announced, "contract"
    ),
    "old_debts": _over(
        "payments", payment_notices.old_debts_under_mandate, payment_notices.announce_old_debts, "contract"
    ),
    "sepa": Job("payments", proposals.contracts_with_work, proposals.propose),
    "refunds": _over(
        "payments", lambda today: Entry.objects.to_refund(), payment_notices.announce_refunds, "contract"
    ),
    "safeguards": Job("dunning", safeguards.no_longer_needed, safeguards.lift),
    "dunning": Job("dunning", dunning.contracts_in_question, dunning.dun),
    "order_letters": _over(
        "documents",
        outbox.about_orders,
        outbox.send_order_letters,
        queue="printing",
        chunk_size=50,
        on_contracts=False,
    ),
    "printing": _over(
        "documents", outbox.unprinted, outbox.print_letters, "contract", queue="printing", chunk_size=50
    ),
    "dispatch": _over(
        "documents", outbox.unsent, outbox.send_letters, "contract", queue="printing", chunk_size=250
    ),
    "clocks": _over(
        "documents", lambda today: Entry.objects.awaiting_clock(), clocks.set_payable_days, "contract"
    ),
    "bindings": _over("documents", lambda today: announcing.dispatched(), announcing.bind, "contract"),
    "postbox": _over(
        "documents", postbox.with_news, postbox.send_notices, queue="printing", on_contracts=False
    ),
    "declarations": _over(
        "documents", declarations.unmailed_or_expired, declarations.mail_or_delete, on_contracts=False
    ),
    "mails": _over(
        "documents",
        lambda today: mail_queue.due(),
        mail_queue.send_at_night,
        queue="printing",
        on_contracts=False,
    ),
}
