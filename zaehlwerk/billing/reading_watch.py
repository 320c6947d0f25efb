"""Proposes a correction when a reading changes within a billed period."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db import transaction
from django.db.models import Max

from zaehlwerk.billing import corrections, estimates
from zaehlwerk.billing.models import Bill, CorrectionItem, ItemState, ReadingWatch
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY
from zaehlwerk.metering.models import Reading

REASON = "Ein Zählerstand wurde berichtigt oder nachgereicht."
DISPROVED = "Ein späterer Zählerstand zeigt, dass der geschätzte Stand nicht stimmte."


def news(today: date) -> list[int]:
    """Returns the newest entry of the readings' history, unless it has been looked at."""
    newest = Reading.history.aggregate(newest=Max("history_id"))["newest"]
    return [newest] if newest and not ReadingWatch.objects.filter(seen__gte=newest).exists() else []


@transaction.atomic
def look(newest: Collection[int], today: date) -> Outcome:
    watch, _ = ReadingWatch.objects.select_for_update().get_or_create(pk=1)
    changes = Reading.history.filter(history_id__range=(watch.seen + 1, max(newest))).order_by()
    changed, disproved = set[int](), set[int]()
    for chunk in batched(changes.values_list("register__meter__supply_point", "date").iterator(BATCH), BATCH):
        within, later = _touched_bills(chunk, today)
        changed |= within
        disproved |= estimates.disproved(later, today)
        # A proposal that rests on one of these readings is out of date.
        CorrectionItem.objects.filter(bill__among=later, state=ItemState.TRIED).update(state=ItemState.NEW)
    propose_anew(changed, REASON, today)
    propose_anew(disproved - changed, DISPROVED, today)
    watch.seen = max(watch.seen, *newest)
    watch.save()
    return Outcome()


def _touched_bills(changes: Sequence[tuple[int, date]], today: date) -> tuple[set[int], dict[int, date]]:
    """Takes the Verbrauchsstelle and day of changed readings.

    Returns the bills that hold such a day, and for each earlier one that closed unread the first such day.
    """
    by_point = grouped(changes, lambda change: change[0])
    bills = Bill.objects.filter(
        contract__supply_point__in=by_point, is_valid=True, end__gte=corrections.earliest_day(today)
    )
    within, later = set(), {}
    for bill in bills.select_related("contract").only("start", "end", "carry", "contract__supply_point"):
        days = [day for _, day in by_point[bill.contract.supply_point_id]]
        if any(bill.start - DAY <= day <= bill.end for day in days):
            within.add(bill.pk)
        elif max(days) > bill.end and estimates.may_be_disproved(bill):
            later[bill.pk] = min(day for day in days if day > bill.end)
    return within, later


def propose_anew(bill_ids: Collection[int], reason: str, today: date) -> None:
    for chunk in batched(sorted(bill_ids), BATCH):
        bills = Bill.objects.filter(pk__in=chunk)
        # An earlier proposal is out of date, so its bill is proposed again with the new ones.
        outdated = CorrectionItem.objects.filter(
            contract__in=bills.values("contract"),
            correction__automatic=True,
            state__in=[ItemState.NEW, ItemState.TRIED, ItemState.FAILED],
        )
        again = list(outdated.values_list("bill", flat=True))
        outdated.update(state=ItemState.DROPPED, problem="Überholt durch einen neuen Vorschlag.")
        corrections.propose(
            Bill.objects.filter(pk__in=[*chunk, *again]), reason, today, traceable=True, automatic=True
        )
