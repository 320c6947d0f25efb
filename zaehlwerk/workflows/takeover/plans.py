"""Puts the rates that the old system had agreed on the items that it had open."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.money import sum_of
from zaehlwerk.dunning import old_cases
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.arrangements import Schedule
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import ANCILLARY, ArrangementKind, EntryKind
from zaehlwerk.ledger.models import Arrangement, Entry
from zaehlwerk.ledger.open_items import Claim
from zaehlwerk.takeovers.models import Load, OldPlan
from zaehlwerk.workflows.takeover import discarding

KINDS = (ArrangementKind.PLAN, ArrangementKind.AVOIDANCE)
MOST_RATES = 120


@dataclass(frozen=True, slots=True)
class AgreedRates:
    schedules: Mapping[ArrangementKind, Schedule]
    digest: str
    load: Load | None = None


@dataclass(slots=True)
class PlanResult:
    refused: dict[int, str]
    """The contracts whose rates do not fit their items, each with the reason."""
    partly_covered: list[int]
    """The contracts that owe more from the old system than their rates."""


def replace(agreed: Mapping[int, AgreedRates], in_use: Collection[int], today: date) -> PlanResult:
    """Gives each contract these plans in place of those that it came with. Roll back if one is refused."""
    unused = agreed.keys() - set(in_use)
    discarding.discard_proposals(unused)
    discarding.discard_arrangements(unused)
    _end_old_plans(agreed.keys() - unused, today)
    books, result = Books(agreed, today), PlanResult({}, [])
    for pk, rates in agreed.items():
        try:
            if _arrange(books, pk, rates):
                result.partly_covered.append(pk)
        except Refusal as refusal:
            result.refused[pk] = str(refusal)
    books.save()
    old_cases.open_cases(agreed, today)
    return result


def _end_old_plans(contract_ids: Collection[int], today: date) -> None:
    ended = Arrangement.objects.filter(contract__among=contract_ids, old_plan__isnull=False, ended_on=None)
    cases = Case.objects.open().filter(agreement__in=ended)
    cases.filter(stage=Stage.AGREEMENT).update(stage=Stage.REMINDED)
    cases.update(agreement=None)
    Entry.objects.filter(arrangement__in=ended).update(arrangement=None)
    ended.update(ended_on=today)


def _arrange(books: Books, contract_id: int, rates: AgreedRates) -> bool:
    """Returns whether an overdue principal stays outside the rates."""
    free = [
        claim
        for claim in books.claims(contract_id)
        if claim.entry.is_taken_over and not (claim.objection or claim.arrangement)
    ]
    last_day, is_partial = books.today, False
    for kind, schedule in rates.schedules.items():
        total = sum_of(amount for _, amount in schedule)
        # Money that has come since the takeover has paid the first rates.
        if total > (owed := sum_of(claim.entry.total for claim in free)):
            raise Refusal(
                f"Die Raten ergeben {german.euro(total)}; aus dem Altsystem sind aber nur "
                f"{german.euro(owed)} offen und unbestritten. Bitte zuerst die offenen Posten laden."
            )
        covered = _covered(free, total)
        _store(books, kind, schedule, covered, rates)
        is_partial |= sum_of(claim.amount for claim in covered) > total
        free, last_day = [claim for claim in free if claim not in covered], max(last_day, schedule[-1][0])
    if rates.schedules and (costs := [claim for claim in free if claim.entry.kind in ANCILLARY]):
        # Otherwise § 367 BGB would take these out of the next rate and leave it short.
        _store(
            books,
            ArrangementKind.DEFERRAL,
            [(last_day, sum_of(claim.amount for claim in costs))],
            costs,
            rates,
        )
    overdue = any(claim.entry.kind not in ANCILLARY and claim.due_date < books.today for claim in free)
    return bool(rates.schedules) and (is_partial or overdue)


def _covered(claims: Sequence[Claim], total: Decimal) -> list[Claim]:
    """Returns the claims that rates of this sum were most likely agreed for."""
    principal = [claim for claim in claims if claim.entry.kind not in ANCILLARY]
    without_installments = [claim for claim in claims if claim.entry.kind != EntryKind.INSTALLMENT]
    for candidates in (list(claims), principal, without_installments, *([claim] for claim in claims)):
        if total in (
            sum_of(each.amount for each in candidates),
            sum_of(each.entry.total for each in candidates),
        ):
            return candidates
    in_order = [*principal, *(claim for claim in claims if claim not in principal)]
    before = accumulate((claim.amount for claim in in_order), initial=Decimal(0))
    return [claim for claim, covered in zip(in_order, before, strict=False) if covered < total]


def _store(
    books: Books, kind: ArrangementKind, schedule: Schedule, claims: list[Claim], rates: AgreedRates
) -> None:
    contract_id = claims[0].entry.contract_id
    arrangement = Arrangement(contract_id=contract_id, kind=kind, agreed_on=books.today)
    arrangement.schedule = schedule
    arrangement.save()
    OldPlan.objects.create(
        contract_id=contract_id, load=rates.load, arrangement=arrangement, digest=rates.digest
    )
    for claim in claims:
        claim.entry.arrangement = arrangement
        books.touch(claim.entry)
