"""Proposes a correction when a reading changes within a billed period."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Max

from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill, CorrectionItem, ItemState, ReadingWatch
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.metering.models import Reading

REASON = "Ein Zählerstand wurde berichtigt oder nachgereicht."


def news(today: date) -> list[int]:
    """Returns the newest entry of the readings' history, unless it has been looked at."""
    newest = Reading.history.aggregate(newest=Max("history_id"))["newest"]
    return [newest] if newest and not ReadingWatch.objects.filter(seen__gte=newest).exists() else []


@transaction.atomic
def look(newest: Collection[int], today: date) -> Outcome:
    watch, _ = ReadingWatch.objects.select_for_update().get_or_create(pk=1)
    changes = Reading.history.filter(history_id__range=(watch.seen + 1, max(newest))).order_by()
    affected = set()
    for chunk in batched(changes.values_list("register__meter__supply_point", "date").iterator(BATCH), BATCH):
        days = grouped(chunk, lambda row: row[0])
        bills = Bill.objects.filter(
            contract__supply_point__in=days, is_valid=True, end__gte=corrections.earliest_day(today)
        )
        for pk, point, start, end in bills.values_list("pk", "contract__supply_point", "start", "end"):
            affected |= {
                pk for _, day in days[point] if start.toordinal() - 1 <= day.toordinal() <= end.toordinal()
            }
    propose_anew(affected, REASON, today)
    watch.seen = max(watch.seen, *newest)
    watch.save()
    return Outcome()


def propose_anew(bill_ids: Collection[int], reason: str, today: date) -> None:
    for chunk in batched(sorted(bill_ids), BATCH):
        bills = Bill.objects.filter(pk__in=chunk)
        # An earlier proposal is out of date, so its bill is proposed again with the new ones.
        outdated = CorrectionItem.objects.filter(
            contract__in=bills.values("contract"),
            correction__automatic=True,
            state__in=[ItemState.NEW, ItemState.TRIED],
        )
        again = list(outdated.values_list("bill", flat=True))
        outdated.update(state=ItemState.DROPPED)
        corrections.propose(
            Bill.objects.filter(pk__in=[*chunk, *again]), reason, today, traceable=True, automatic=True
        )
