"""Collecting by phone and at the door, and handing debts over."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.customers.twins import described
from zaehlwerk.dunning.case_editor import edit_case
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.dunning.models import Block
from zaehlwerk.ledger.fees import fee_of, invoice_fee
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.tariffs.models import FeeKind

HEADERS = (
    "Vertragskonto", "Kundennummer", "Anrede", "Vorname", "Name", "Straße", "PLZ", "Ort", "Lieferbeginn",
    "Lieferende", "Posten", "Beleg", "Fällig", "Betrag", "Offen", "Abgegeben am",
    "Land", "Geburtsdatum", "Gesamtschuldner",
)  # fmt: skip
# §§ 195, 199 BGB
LIMITATION_YEARS = 3
WARN_FROM_MONTH = 7


def note_attempt(contract_id: int, kind: FeeKind, result: str, today: date, *, charge: bool) -> None:
    with edit_case(contract_id, today) as editor:
        editor.case_at()
        if not editor.decision.overdue or any(block.stops_reminders for block in editor.facts.blocks):
            raise Refusal("Es ist nichts überfällig, oder das Mahnen ist angehalten.")
        editor.note(f"{kind.label}: {result}")
        if charge and (fee := fee_of(editor.contract, kind)) and fee.net:
            invoice_fee(editor.books, editor.contract, fee)


def hand_over(contract_id: int, agency: str, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        editor.case_at(Stage.REMINDED)
        if not editor.contract.is_finished or not any(
            each.sent_on for each in editor.facts.progress.reminders
        ):
            raise Refusal("Abgeben lassen sich nur Verträge, die beendet, abgerechnet und gemahnt sind.")
        if editor.facts.blocks:
            raise Refusal(f"Dem steht entgegen: {editor.facts.blocks[0].label}.")
        Block.objects.create(contract=editor.contract, kind=BlockKind.HANDED_OVER, reason=agency, since=today)
        editor.note(f"Die Forderungen sind an {agency} abgegeben.")


def handed_over_rows(today: date) -> Iterator[list[Any]]:
    """Yields the claims to pass on to a collection agency, without contested ones."""
    blocks = Block.objects.holding_on(today).filter(kind=BlockKind.HANDED_OVER).order_by("since", "pk")
    for chunk in batched(blocks.select_related("contract__customer", "contract__supply_point"), BATCH):
        items = OpenItems([block.contract_id for block in chunk], today)
        for block in chunk:
            contract, customer, place = block.contract, block.contract.customer, block.contract.postal_address
            debtor = [
                contract.number,
                customer.number,
                customer.salutation,
                customer.first_name,
                customer.name,
            ]
            debtor += [f"{place.street} {place.house_number}", place.postcode, place.city]
            partners = "; ".join(map(described, contract.partners_on(today)[1:]))
            further = block.since, customer.country_name, customer.born_on, partners
            for claim in items.claims(contract.pk):
                if claim.is_overdue(today):
                    debt = claim.label, claim.entry.reference, claim.due_date, claim.entry.total, claim.amount
                    yield [*debtor, contract.supply_start, contract.supply_end, *debt, *further]


def due_before_limitation(today: date) -> date:
    """Returns the day before which a due debt is time-barred, or will be within half a year."""
    year = today.year + 1 if today.month >= WARN_FROM_MONTH else today.year
    return date(year - LIMITATION_YEARS, 1, 1)


def becoming_time_barred(today: date) -> QuerySet[Entry]:
    """Selects the debts that are or will soon be time-barred.

    A part payment restarts the period (§ 212 BGB); the warning does not count on that.
    """
    return Entry.objects.unsettled().filter(open__gt=0, due_date__lt=due_before_limitation(today))
