"""Sets the day on which a demand is payable, once its letter has gone out."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.workdays import PAYMENT_TERM, earliest_due
from zaehlwerk.ledger.kinds import ANCILLARY
from zaehlwerk.ledger.models import Entry


def payable_on(announced: date, received: date, land: str) -> date:
    """Returns the announced day, or a later one if the letter came too late for it (§ 40c(1) EnWG)."""
    return announced if received + PAYMENT_TERM <= announced else earliest_due(received, land)


@transaction.atomic
def start_clocks(contract_ids: Collection[int], supplier: Supplier) -> None:
    waiting = Entry.objects.awaiting_clock().filter(contract__in=contract_ids)
    entries = list(waiting.select_related("notice", "contract__supply_point").defer("notice__content"))
    for entry in entries:
        assert entry.notice and entry.notice.received_on  # noqa: PT018
        received_on = entry.notice.received_on
        if entry.kind in ANCILLARY and not entry.reference:
            # Costs that a Mahnung names are no bill, and have the deadline of that letter.
            entry.payable_on = max(entry.due_date, received_on)
        else:
            entry.payable_on = payable_on(entry.due_date, received_on, entry.contract.land(supplier))
    update_rows(entries, "payable_on")


def set_payable_days(contract_ids: Collection[int], today: date) -> Outcome:
    """Runs `start_clocks` as a nightly job."""
    start_clocks(contract_ids, Supplier.current())
    return Outcome()
