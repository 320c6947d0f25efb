"""A reported Zustandszahl used to overwrite the Verbrauchsstelle's. Now it holds from its own first day."""

from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db import migrations


def keep_state_numbers_by_date(apps: Any, schema_editor: Any) -> None:
    database = schema_editor.connection.alias
    reported = apps.get_model("metering", "ReportedValue").objects.using(database)
    entered = apps.get_model("metering", "StateNumber").objects.using(database)
    taken = reported.filter(measure="state_number", state="taken").exclude(supply_point=None)
    in_order = taken.select_related("supply_point").order_by("supply_point_id", "pk")
    for point, group in groupby(in_order, attrgetter("supply_point")):
        values = list(group)
        first, latest = values[0], max(reversed(values), key=attrgetter("end"))
        if point.state_number not in (None, *(value.value for value in values)):
            # A clerk has changed it since, and that must go on counting.
            entered.create(supply_point=point, valid_from=latest.start, value=point.state_number)
        if first.replaced is not None:
            point.state_number = first.replaced
            point.save(update_fields=["state_number"])


class Migration(migrations.Migration):
    dependencies = [("metering", "0002_dated_state_numbers")]

    operations = [migrations.RunPython(keep_state_numbers_by_date, migrations.RunPython.noop)]
