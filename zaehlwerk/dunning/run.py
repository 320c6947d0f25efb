"""The nightly dunning step. The steps that help the customer also run by day."""

from collections.abc import Collection, Iterator
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Exists, Max, OuterRef

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.dunning.executor import StepExecutor
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law.decision import Decision, Step, decide
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import OpenItems

_FOR_PEOPLE = (Step.APPROVE, Step.AWAIT_CUT)
_COUNTED = {
    Step.REMIND: "Mahnungen",
    Step.THREATEN: "Sperrandrohungen",
    Step.ANNOUNCE: "Sperrankündigungen",
    Step.RESTORE: "Entsperraufträge",
}
# One step can call for the next, as when a lapsed threat is repeated; no chain is this long.
MOST_STEPS = 8


def contracts_in_question(today: date) -> set[int]:
    grace = Supplier.objects.values_list("grace_days", flat=True).first() or 0
    late = Entry.objects.unsettled().filter(
        open__gt=0, collecting=False, payable_on__lte=today - timedelta(days=grace)
    )
    return {
        *late.values_list("contract", flat=True).distinct(),
        *Case.objects.open().values_list("contract", flat=True),
    }


def cases_with_new_entries() -> list[int]:
    newer = Entry.objects.filter(contract=OuterRef("contract"), pk__gt=OuterRef("last_entry_seen"))
    return list(Case.objects.open().filter(Exists(newer)).values_list("contract", flat=True))


@transaction.atomic
def dun(contract_ids: Collection[int], today: date, *, only_relief: bool = False) -> Outcome:
    """Takes the due dunning steps on these accounts.

    A case is never judged as of a day before its last night: its debts would not look overdue yet.
    """
    ahead = Case.objects.open().filter(contract__in=contract_ids, last_night__gt=today)
    nights = {pk: night for pk, night in ahead.values_list("contract", "last_night") if night}
    for night, ids in grouped(nights, nights.__getitem__).items():
        _take_steps(ids, night, only_relief=True)
    return _take_steps([pk for pk in contract_ids if pk not in nights], today, only_relief=only_relief)


def _take_steps(moving: list[int], today: date, *, only_relief: bool) -> Outcome:
    outcome = Outcome()
    for _ in range(MOST_STEPS):
        executor, moving = StepExecutor(moving, today), []
        entries = Entry.objects.filter(contract__in=executor.cases).values_list("contract")
        latest = dict(entries.annotate(latest=Max("pk")))
        for contract in executor.contracts:
            facts = executor.facts_loader.facts(contract)
            decision = decide(facts, today)
            if (
                decision.is_due
                and decision.step not in _FOR_PEOPLE
                and (decision.step.helps_the_customer or not only_relief)
            ):
                executor.take(contract, facts, decision)
                moving.append(contract.pk)
                outcome.counts.update([_COUNTED[decision.step]] if decision.step in _COUNTED else [])
            elif case := executor.cases.get(contract.pk):
                case.arrears, case.next_step, case.last_entry_seen = (
                    decision.arrears,
                    decision.step,
                    latest.get(contract.pk, 0),
                )
                case.next_is_due, case.next_on = decision.is_due, decision.expected_on
                case.last_night = case.last_night if only_relief else today
        executor.save()
        if not moving:
            return outcome
    raise RuntimeError("The dunning steps go round in a circle")


def preview(day: date) -> Iterator[tuple[Contract, Decision]]:
    """Yields the first step that the run of this day would take on each account, as things stand."""
    for chunk in batched(sorted(contracts_in_question(day)), BATCH):
        contracts = list(Contract.objects.filter(pk__in=chunk).with_parties())
        facts_loader = FactsLoader(contracts, OpenItems(chunk, day))
        for contract in contracts:
            if (
                decision := decide(facts_loader.facts(contract), day)
            ).is_due and decision.step is not Step.AWAIT_CUT:
                yield contract, decision
