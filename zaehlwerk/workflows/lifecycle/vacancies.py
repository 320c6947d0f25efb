"""Leerstand: places without a contract, and their owner's supply until the next tenant."""

from datetime import date

from django.db import transaction
from django.db.models import DateField, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, ContractQuerySet, EndReason
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.metering.models import Meter
from zaehlwerk.workflows.lifecycle.admission import LATEST_REPORT_MONTHS
from zaehlwerk.workflows.lifecycle.moves import supply_next
from zaehlwerk.workflows.people import parties

# After any other end the customer stays, and has another supplier. A loaded end has no reason.
MOVED_OUT = (EndReason.MOVE, EndReason.RELOCATED, EndReason.DEATH, "")


def before_a_gap(today: date) -> ContractQuerySet:
    """Selects the ended contracts that no other follows on the next day, each with `next_start`.

    A gap that was closed more than a year ago is left out, and so is a place whose meter is gone.
    """
    supplied = Contract.objects.exclude(supply_end__lt=F("supply_start"))
    later = supplied.filter(supply_point=OuterRef("supply_point"), supply_start__gt=OuterRef("supply_end"))
    has_meter = Exists(Meter.objects.filter(supply_point=OuterRef("supply_point"), removed_on=None))
    ended = supplied.filter(has_meter, supply_end__isnull=False, customer__erasure=None).annotate(
        next_start=Subquery(later.order_by("supply_start").values("supply_start")[:1])
    )
    two_days_later = Cast(F("supply_end") + 2 * DAY, DateField())
    is_recent_gap = Q(next_start__gte=two_days_later) & Q(
        next_start__gt=add_months(today, -LATEST_REPORT_MONTHS)
    )
    return ended.filter(Q(next_start=None) | is_recent_gap)


def never_supplied() -> QuerySet[SupplyPoint]:
    supplied = Contract.objects.filter(supply_point=OuterRef("pk")).exclude(supply_end__lt=F("supply_start"))
    return SupplyPoint.objects.filter(~Exists(supplied)).exclude(postcode=SupplyPoint.ERASED_POSTCODE)


@transaction.atomic
def supply_owner(contract_id: int, today: date, owner: Customer | None = None) -> Contract:
    """Supplies the owner from the end of a contract on. `owner` replaces the one on file."""
    before = Contract.objects.locked(contract_id)
    point = before.supply_point
    if not before_a_gap(today).filter(pk=before.pk).exists():
        raise Refusal("Auf diesen Vertrag folgt kein Leerstand.")
    if before.end_reason not in MOVED_OUT:
        raise Refusal("Der Kunde ist nicht ausgezogen; vermutlich liefert dort jetzt ein anderer.")
    assert before.supply_end
    if before.supply_end + DAY < (earliest := add_months(today, -LATEST_REPORT_MONTHS)):
        raise Refusal(
            f"Vor dem {german.day(earliest)} lässt sich keine Lieferung eintragen. "
            "Bitte einen Auftrag erfassen."
        )
    if (owner := owner or point.owner) is None:
        raise Refusal("Bitte den Eigentümer angeben.")
    if not owner.street:
        raise Refusal(f"{owner.full_name} hat keine Anschrift; die Post ginge in die leere Wohnung.")
    point.owner = parties.stored(owner, today)
    point.save()
    contract = supply_next(before, owner, today, is_vacancy=True)
    record(before, today, f"Den Leerstand danach führt das Vertragskonto {contract}.")
    return contract
