"""Corrections under § 18 GVV: proposed, tried out, and posted once a clerk has seen the differences."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.billing import storno
from zaehlwerk.billing.models import Bill, Correction, CorrectionItem, ItemState
from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, update_rows
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, add_months, year_ending
from zaehlwerk.ledger import arrangements

LONGEST_REACH_MONTHS = 36
PENDING = (ItemState.NEW, ItemState.TRIED, ItemState.RELEASED)
SUPERSEDED = "Überholt: Die Rechnung ist inzwischen storniert."
HANDOVER = "Der Zählerstand bei Lieferbeginn wurde berichtigt."


class _TooOldToRaise(Refusal):
    """The first bill began more than three years ago, and the correction would demand more."""


class _Result(NamedTuple):
    old_gross: Decimal
    new_gross: Decimal
    old_kwh: int
    new_kwh: int
    moves_kwh: bool
    """Whether any single bill's kWh change, even if the sums do not."""

    @property
    def sums(self) -> tuple[Decimal, Decimal, int, int]:
        return self.old_gross, self.new_gross, self.old_kwh, self.new_kwh


def earliest_day(today: date) -> date:
    return add_months(today, -LONGEST_REACH_MONTHS)


@transaction.atomic
def propose(
    bills: QuerySet[Bill], reason: str, today: date, *, traceable: bool, automatic: bool = False
) -> Correction:
    """Proposes to correct, for each contract, the earliest of these bills and all that followed it."""
    firsts = dict(bills.filter(is_valid=True).order_by("-start").values_list("contract", "pk"))
    if not firsts:
        raise Refusal("Unter den gewählten Rechnungen ist keine, die noch gilt.")
    correction = Correction.objects.create(
        reason=reason, traceable=traceable, automatic=automatic, proposed_on=today, proposed_by=acting_user()
    )
    items = [
        CorrectionItem(correction=correction, contract_id=pk, bill_id=bill) for pk, bill in firsts.items()
    ]
    CorrectionItem.objects.bulk_create(items, BATCH)
    return correction


def release(correction: Correction) -> int:
    return correction.items.filter(state=ItemState.TRIED).update(state=ItemState.RELEASED)


def drop(correction: Correction) -> None:
    correction.items.filter(state__in=[*PENDING, ItemState.FAILED]).update(state=ItemState.DROPPED)


def waiting() -> QuerySet[CorrectionItem]:
    return CorrectionItem.objects.filter(state__in=[ItemState.NEW, ItemState.RELEASED])


@transaction.atomic
def work(contract_ids: Collection[int], today: date) -> Outcome:
    list(Contract.objects.lock(contract_ids).values_list("pk"))
    items, outcome = (
        waiting().filter(contract__in=contract_ids).select_related("correction").order_by("pk"),
        Outcome(),
    )
    for same in grouped(items, lambda item: (item.correction_id, item.state)).values():
        _redo(same, today)
        update_rows(same, "bill", "state", "problem", "old_gross", "new_gross", "old_kwh", "new_kwh")
        outcome.counts["Korrekturen gebucht"] += sum(item.state == ItemState.DONE for item in same)
        outcome.counts["Korrekturen vorgeschlagen"] += sum(item.state == ItemState.TRIED for item in same)
    _close_superseded(contract_ids)
    if corrected := {item.contract_id for item in items if item.state == ItemState.DONE}:
        _propose_for_successors(corrected, today)
        _update_others(corrected, today)
    return outcome


def untried() -> QuerySet[CorrectionItem]:
    return CorrectionItem.objects.filter(state=ItemState.NEW)


def try_again(contract_ids: Collection[int], today: date) -> Outcome:
    """Works out anew the proposals that a new bill has put out of date. The run has counted them before."""
    work(contract_ids, today)
    return Outcome()


def _close_superseded(contract_ids: Collection[int]) -> None:
    unsettled = CorrectionItem.objects.filter(
        contract__in=contract_ids, state__in=[*PENDING, ItemState.FAILED]
    )
    unsettled.filter(bill__is_valid=False).update(state=ItemState.DROPPED, problem=SUPERSEDED)


def _update_others(contract_ids: Collection[int], today: date) -> None:
    """Closes the proposals for bills that are now cancelled, and works out anew those for earlier ones."""
    _close_superseded(contract_ids)
    CorrectionItem.objects.filter(contract__in=contract_ids, state=ItemState.TRIED).update(
        state=ItemState.NEW
    )
    work(contract_ids, today)


def _propose_for_successors(contract_ids: Collection[int], today: date) -> None:
    """Proposes the next occupant's first bill, which may have opened on the corrected closing state."""
    ended = Contract.objects.filter(pk__in=contract_ids).exclude(supply_end=None)
    handovers = {(point, end + DAY) for point, end in ended.values_list("supply_point", "supply_end") if end}
    bills = Bill.objects.filter(contract__supply_point__in=ended.values("supply_point"), is_valid=True)
    rows = bills.values_list("pk", "contract__supply_point", "start")
    if first_bills := [pk for pk, point, start in rows if (point, start) in handovers]:
        propose(bills.filter(pk__in=first_bills), HANDOVER, today, traceable=True, automatic=True)


def _redo(items: Sequence[CorrectionItem], today: date) -> None:
    """Cancels and bills again, and keeps the result only if it was released and is what the clerk saw."""
    try:
        with transaction.atomic():
            results = _cancel_and_bill(items, today)
            approved = [item for item in items if _is_approved(item, results[item.contract_id])]
            transaction.set_rollback(len(approved) < len(items))
    except (Obstacle, Refusal) as problem:
        if len(items) > 1:
            _redo(items[: len(items) // 2], today)
            _redo(items[len(items) // 2 :], today)
        elif isinstance(problem, _TooOldToRaise) and (following := _next_bill_to_propose(items[0])):
            items[0].bill = following
            _redo(items, today)
        else:
            items[0].state, items[0].problem = ItemState.FAILED, str(problem)
        return
    if len(approved) == len(items):
        for item in items:
            item.state, item.problem = ItemState.DONE, ""
        return
    for item in set(items).difference(approved):
        item.old_gross, item.new_gross, item.old_kwh, item.new_kwh = results[item.contract_id].sums
        if item.state == ItemState.RELEASED:
            item.problem = "Seit der Vorschau hat sich das Ergebnis geändert."
        is_same = item.new_gross == item.old_gross and not results[item.contract_id].moves_kwh
        pointless = item.correction.automatic and is_same
        if pointless:
            item.problem = "An den Rechnungen ändert sich nichts."
        item.state = ItemState.DROPPED if pointless else ItemState.TRIED
    if approved:
        _redo(approved, today)


def _next_bill_to_propose(item: CorrectionItem) -> Bill | None:
    """Returns the bill after the item's, unless a clerk chose where the correction begins."""
    if not item.correction.automatic:
        return None
    later = Bill.objects.filter(contract=item.contract_id, is_valid=True, start__gt=item.bill.start)
    return later.order_by("start").first()


def _is_approved(item: CorrectionItem, result: _Result) -> bool:
    seen = item.old_gross, item.new_gross, item.old_kwh, item.new_kwh
    return item.state == ItemState.RELEASED and seen == result.sums


def _chains(items: Iterable[CorrectionItem], today: date) -> dict[Contract, list[Bill]]:
    by_contract = {item.contract_id: item for item in items}
    valid = (
        Bill.objects.filter(contract__in=by_contract, is_valid=True).select_related("entry").order_by("start")
    )
    bills, chains = grouped(valid, lambda bill: bill.contract_id), {}
    for contract in Contract.objects.filter(pk__in=by_contract).with_parties().order_by("pk"):
        item = by_contract[contract.pk]
        first = next((bill for bill in bills[contract.pk] if bill.pk == item.bill_id), None)
        if first is None:
            raise Refusal("Die Rechnung ist inzwischen storniert.")
        chains[contract] = [bill for bill in bills[contract.pk] if bill.start >= first.start]
        check_reach(chains[contract], today, traceable=item.correction.traceable)
    return chains


def check_reach(chain: Sequence[Bill], today: date, *, traceable: bool) -> None:
    if chain[0].end < earliest_day(today):
        raise Refusal(
            "Berichtigen lässt sich höchstens drei Jahre zurück, "
            f"also ab dem {german.day(earliest_day(today))} "
            "(§ 18 Abs. 2 GVV)."
        )
    last_period = min(chain[-1].start, year_ending(chain[-1].end).start)
    if not traceable and chain[0].start < last_period:
        raise Refusal(
            f"Vor den letzten Ablesezeitraum ab dem {german.day(last_period)} darf eine Korrektur nur "
            "zurück, wenn sich der Fehler dort feststellen lässt (§ 18 Abs. 2 GVV)."
        )


def _cancel_and_bill(items: Sequence[CorrectionItem], today: date) -> dict[int, _Result]:
    chains, reasons = _chains(items, today), {item.contract_id: item.correction.reason for item in items}
    before = arrangements.remaining(reasons)
    storno.cancel(chains, reasons, today, billed_again=True)
    results, events = {}, []
    for contract, new in storno.bill_again(chains, today).items():
        old = chains[contract]
        old_gross, new_gross = (sum_of(bill.gross for bill in bills) for bills in (old, new))
        if new_gross > old_gross and old[0].start < earliest_day(today):
            raise _TooOldToRaise(
                f"Für Tage vor dem {german.day(earliest_day(today))} ist nichts nachzufordern "
                "(§ 18 Abs. 2 GVV)."
            )
        old_kwh, new_kwh = (sum(bill.kwh for bill in bills) for bills in (old, new))
        moves_kwh = [bill.kwh for bill in old] != [bill.kwh for bill in new]
        results[contract.pk] = _Result(old_gross, new_gross, old_kwh, new_kwh, moves_kwh)
        numbers = [", ".join(bill.number for bill in bills) for bills in (old, new)]
        events.append(
            event(contract.pk, today, f"{numbers[0]} storniert, neu: {numbers[1]}. {reasons[contract.pk]}")
        )
    arrangements.refit(before)
    Event.objects.bulk_create(events)
    return results


@transaction.atomic
def cancel_only(bill: Bill, reason: str, today: date, *, traceable: bool) -> None:
    """Cancels a bill whose period was wrong, without a new one.

    The nightly run bills again when there is something to bill.
    """
    contract = Contract.objects.locked(bill.contract_id)
    item = CorrectionItem(correction=Correction(traceable=traceable), contract=contract, bill=bill)
    chains = _chains([item], today)
    storno.cancel(chains, {contract.pk: reason}, today, billed_again=False)
    event(
        contract.pk, today, f"{', '.join(each.number for each in chains[contract])} storniert. {reason}"
    ).save()
    _update_others([contract.pk], today)
