"""Lets the guarantee of a contract that was taken over hold the prices of its start."""

from typing import Any

from django.db import migrations
from django.db.models import F


def set_guaranteed_prices(apps: Any, schema_editor: Any) -> None:
    contracts = apps.get_model("contracts", "Contract").objects.using(schema_editor.connection.alias)
    contracts.filter(takeover__isnull=False, term_from=None, tariff__guarantee_months__gt=0).update(
        guaranteed_prices_of=F("supply_start")
    )


class Migration(migrations.Migration):
    dependencies = [("billing", "0003_takeover_details")]

    operations = [migrations.RunPython(set_guaranteed_prices, migrations.RunPython.noop)]
