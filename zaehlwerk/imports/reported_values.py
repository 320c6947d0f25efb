"""What follows from the values that operators report: readings, Klärfälle and corrected bills."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.billing import corrections, plausibility, reading_watch
from zaehlwerk.billing.models import Bill
from zaehlwerk.clarifications.parking import reconcile
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.metering.models import MeterMessage, ReportedValue, ValueState
from zaehlwerk.metering.mscons.values import Measure
from zaehlwerk.metering.placing import Placer, take_back

JOB = "reported_conflicts"
GAS_REASON = "Der Netzbetreiber hat den Brennwert oder die Zustandszahl berichtigt oder nachgereicht."
PROBLEMS_NAMED = 3
_OUTVOTED = (ValueState.WAITING, ValueState.KNOWN, ValueState.SUPERSEDED)


def lock() -> None:
    """Takes the lock that lets only one file load at a time, since two would not see each other's values."""
    list(Supplier.objects.select_for_update(no_key=True))


@transaction.atomic
def settle(ids: Iterable[int], today: date, *, overrule: bool = False) -> list[plausibility.Doubt]:
    """Tries to place those of these values that are waiting, and returns the doubts about new readings."""
    lock()
    waiting = ReportedValue.objects.waiting().select_related("message")
    pending, points = set(ids), set[int | None]()
    for storno in list(having(waiting.filter(measure=Measure.CANCELLATION), "pk", sorted(pending))):
        pending.remove(storno.pk)
        cancelled = _cancel(storno, today)
        points |= {value.supply_point_id for value in cancelled}
        pending |= {pk for value in cancelled for pk in _reopen_rivals(value)}
    doubts = []
    # A clerk's decision may discard the next value in line, so those go one by one.
    for chunk in batched(sorted(pending), 1 if overrule else BATCH):
        values = list(waiting.filter(pk__in=chunk).order_by("pk"))
        points |= {value.supply_point_id for value in values}
        Placer(values, today, overrule=overrule).place()
        points |= {value.supply_point_id for value in values}
        taken = [value for value in values if value.state == ValueState.TAKEN]
        _propose_for_gas(taken, today)
        doubts += plausibility.doubts([value.reading for value in taken if value.reading])
    _update_clarifications(points, today)
    plausibility.refer_to_clerk(doubts, today)
    return doubts


@transaction.atomic
def discard(ids: Collection[int], today: date) -> int:
    lock()
    values = list(having(ReportedValue.objects.waiting(), "pk", ids))
    for value in values:
        value.state = ValueState.DISCARDED
        value.save(update_fields=["state"])
    # What contradicted a discarded value within its message is now free.
    siblings = ReportedValue.objects.waiting().values_list("pk", flat=True)
    settle(list(having(siblings, "message", (value.message_id for value in values))), today)
    _update_clarifications({value.supply_point_id for value in values}, today)
    return len(values)


def retry(ids: Collection[int], today: date) -> Outcome:
    settle(ids, today)
    return Outcome()


def contracts_in_question(today: date) -> QuerySet[Contract]:
    return Contract.objects.filter(supply_point__in=ReportedValue.objects.waiting().values("supply_point"))


def retry_for_contracts(contract_ids: Collection[int], today: date) -> Outcome:
    points = set(Contract.objects.filter(pk__in=contract_ids).values_list("supply_point", flat=True))
    settle(
        ReportedValue.objects.waiting().filter(supply_point__in=points).values_list("pk", flat=True), today
    )
    found = _obstacles(points)
    return Outcome(obstacles={pk: found[pk] for pk in contract_ids if pk in found})


def _cancel(storno: ReportedValue, today: date) -> list[ReportedValue]:
    named = MeterMessage.objects.filter(sender=storno.message.sender, number=storno.cancels)
    # A sender that uses a number twice means the message that came before its Storno.
    messages = list(named.filter(pk__lt=storno.message_id) or named.filter(pk__gt=storno.message_id)[:1])
    if messages:
        storno.state, storno.reason, storno.remark = ValueState.TAKEN, "", ""
    else:
        storno.reason, storno.remark = Reason.IMPLAUSIBLE_VALUE, "Diese Nachricht ist nicht geladen."
    storno.save()
    values = list(ReportedValue.objects.filter(message__in=messages).exclude(measure=Measure.CANCELLATION))
    _propose_for_gas([value for value in values if value.state == ValueState.TAKEN], today)
    for value in values:
        take_back(value)
    return values


def _reopen_rivals(cancelled: ReportedValue) -> list[int]:
    """Reopens the values that had given way to a cancelled one."""
    rivals = ReportedValue.objects.exclude(supply_point=None).filter(
        supply_point=cancelled.supply_point_id,
        measure=cancelled.measure,
        end=cancelled.end,
        state__in=_OUTVOTED,
    )
    ids = list(rivals.values_list("pk", flat=True))
    rivals.update(state=ValueState.WAITING)
    return ids


def _propose_for_gas(values: Sequence[ReportedValue], today: date) -> None:
    """Proposes corrections for bills whose gas factors have changed.

    Changed readings need none of this: the nightly run watches them.
    """
    factors = grouped(
        (value for value in values if value.measure != Measure.READING), lambda value: value.supply_point_id
    )
    bills = Bill.objects.filter(is_valid=True, end__gte=corrections.earliest_day(today))
    affected = [
        bill.pk
        for bill in having(bills.select_related("contract"), "contract__supply_point", factors)
        if any(bill.period.overlap(value.period) for value in factors[bill.contract.supply_point_id])
    ]
    reading_watch.propose_anew(affected, GAS_REASON, today)


def _update_clarifications(point_ids: Collection[int | None], today: date) -> None:
    for points in batched((pk for pk in point_ids if pk), BATCH):
        contracts = list(Contract.objects.filter(supply_point__in=points).values_list("pk", flat=True))
        reconcile(JOB, contracts, _obstacles(points), today)


def _obstacles(point_ids: Collection[int]) -> dict[int, Obstacle]:
    """Returns an obstacle for the contract of each waiting value's day, or else for the nearest one."""
    waiting = list(ReportedValue.objects.waiting().filter(supply_point__in=point_ids).order_by("pk"))
    contracts = grouped(
        Contract.objects.filter(supply_point__in={value.supply_point_id for value in waiting}).order_by(
            "-supply_start"
        ),
        lambda contract: contract.supply_point_id,
    )
    problems: dict[int, list[ReportedValue]] = {}
    for value in waiting:
        if value.supply_point_id and (newest_first := contracts[value.supply_point_id]):
            begun = (each for each in newest_first if each.supply_start <= value.end)
            problems.setdefault(next(begun, newest_first[-1]).pk, []).append(value)
    return {pk: Obstacle(values[0].reason, _summary(values)) for pk, values in problems.items()}


def _summary(values: Sequence[ReportedValue]) -> str:
    named = [value.problem for value in values[:PROBLEMS_NAMED]]
    more = len(values) - len(named)
    if more:
        named.append(f"Dazu {german.count(more, 'weiterer Wert', 'weitere Werte')}.")
    return " ".join(named)
