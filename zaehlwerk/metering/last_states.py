from decimal import Decimal

from zaehlwerk.core.vocabulary import RegisterName
from zaehlwerk.metering.models import Meter, Reading


def main_meter(supply_point_id: int) -> Meter | None:
    """Returns the first of the meters that are installed there."""
    return Meter.objects.filter(supply_point=supply_point_id, removed_on=None).order_by("position").first()


def last_states(supply_point_id: int) -> dict[RegisterName, Decimal]:
    """Returns the latest known state of each register of the main meter."""
    readings = Reading.objects.filter(register__meter=main_meter(supply_point_id))
    oldest_first = readings.order_by("date", "pk").values_list("register__name", "value")
    return {RegisterName(name): value for name, value in oldest_first}
