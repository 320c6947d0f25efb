"""The end of an Ersatzversorgung (§ 38(4) EnWG, § 3(2) GVV)."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, ContractQuerySet, EndReason
from zaehlwerk.contracts.notice import LONGEST_SUBSTITUTE_SUPPLY_MONTHS
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, add_months, months_from
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.workflows.letter_contents import SubstituteEnd
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.moves import supply_next


def run_out(today: date) -> ContractQuerySet:
    """Selects the Ersatzversorgungen that have run out, also those that came from another system without an
    end.
    """
    told = Document.objects.filter(contract=OuterRef("pk"), kind=LetterKind.SUBSTITUTE_END)
    over = Q(end_reason=EndReason.EXPIRY, supply_end__lt=today)
    overdue = Q(supply_end=None, supply_start__lte=add_months(today, -LONGEST_SUBSTITUTE_SUPPLY_MONTHS))
    return Contract.objects.filter(over | overdue, ~Exists(told), tariff__supply=Supply.SUBSTITUTE)


@transaction.atomic
def conclude(contract_ids: Collection[int], today: date) -> Outcome:
    outcome = Outcome()
    for contract in run_out(today).lock(contract_ids).with_parties():
        if contract.supply_end is None:
            last_day = max(
                months_from(contract.supply_start, LONGEST_SUBSTITUTE_SUPPLY_MONTHS).end,
                contract.unbilled_from,
            )
            end_supply(contract, last_day, EndReason.EXPIRY, today, today)
        assert contract.supply_end
        first_day = contract.supply_end + DAY
        has_contract = (
            contract.supply_point.contracts.filter(supply_start=first_day).supplied_from(first_day).exists()
        )
        goes_on = contract.household and not has_contract
        content = SubstituteEnd(ends_on=contract.supply_end, basic_supply=goes_on, has_contract=has_contract)
        content.issue("Ihre Ersatzversorgung ist beendet", contract, today)
        record(contract, today, "Die Ersatzversorgung ist beendet.")
        if goes_on:
            supply_next(contract, contract.customer, today)
        outcome.counts["Ersatzversorgungen beendet"] += 1
    return outcome
