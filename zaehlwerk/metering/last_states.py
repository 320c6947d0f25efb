from decimal import Decimal

from zaehlwerk.core.vocabulary import RegisterName
from zaehlwerk.metering.models import Reading


def last_states(supply_point_id: int) -> dict[RegisterName, Decimal]:
    """Returns the latest known state of each register of the meter that is installed there."""
    readings = Reading.objects.filter(
        register__meter__supply_point=supply_point_id, register__meter__removed_on=None
    )
    oldest_first = readings.order_by("date", "pk").values_list("register__name", "value")
    return {RegisterName(name): value for name, value in oldest_first}
