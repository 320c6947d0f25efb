"""Zählerverwechslung: two Verbrauchsstellen were billed by each other's meter (§ 18 GVV)."""

from datetime import date

from django.db import transaction
from django.db.models import F

from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill, Correction
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import note_in_history
from zaehlwerk.metering.last_states import main_meter
from zaehlwerk.metering.models import MOST_POSITIONS, Meter

REASON = "Ihr Zähler war mit einem anderen verwechselt."


@transaction.atomic
def put_right(one_id: int, other_id: int, today: date, *, since_exchange: bool) -> Correction | None:
    """Gives each place its own meters, readings included, and proposes to correct all bills within reach.

    With `since_exchange`, only the two meters that were installed last are mixed up.
    Doing it again undoes it.
    """
    points = list(
        Contract.objects.filter(pk__in=[one_id, other_id]).values_list("supply_point", flat=True).distinct()
    )
    ids = Contract.objects.filter(supply_point__in=points).values_list("pk", flat=True)
    contracts = {each.pk: each for each in Contract.objects.lock(ids).select_related("supply_point")}
    here, there = contracts[one_id].supply_point, contracts[other_id].supply_point
    if here == there or here.commodity != there.commodity:
        raise Refusal("Bitte den Vertrag einer anderen Verbrauchsstelle derselben Sparte angeben.")
    ours, theirs = main_meter(here.pk), main_meter(there.pk)
    if ours is None or theirs is None:
        raise Refusal("An einer der beiden Verbrauchsstellen hängt kein Zähler.")
    if since_exchange and (ours.installed_on is None or ours.installed_on != theirs.installed_on):
        raise Refusal(f"Die Zähler {ours} und {theirs} sind nicht am selben Tag eingebaut worden.")
    meters = [ours, theirs] if since_exchange else list(Meter.objects.filter(supply_point__in=points))
    _swap(meters, {here.pk: there.pk, there.pk: here.pk})

    first_day = corrections.earliest_day(today)
    for contract in contracts.values():
        if (contract.supply_end or today) >= first_day:
            true, wrong = (theirs, ours) if contract.supply_point == here else (ours, theirs)
            record(contract, today, f"Zählerverwechslung: Hierher gehört Zähler {true}, nicht {wrong}.")
    bills = Bill.objects.filter(contract__in=contracts, is_valid=True, start__gte=first_day)
    if since_exchange:
        bills = bills.filter(end__gt=ours.installed_on)
    return corrections.propose(bills, REASON, today, traceable=True) if bills.exists() else None


def _swap(meters: list[Meter], other_point: dict[int, int]) -> None:
    rows = Meter.objects.filter(pk__in=[each.pk for each in meters])
    # The database checks each row as it is written, so the meters first leave their positions.
    rows.update(position=F("pk") + MOST_POSITIONS)
    for meter in meters:
        rows.filter(pk=meter.pk).update(
            supply_point=other_point[meter.supply_point_id], position=meter.position
        )
    note_in_history(meters, "Zählerverwechslung")
