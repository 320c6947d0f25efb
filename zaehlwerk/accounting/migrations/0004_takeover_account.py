"""Gives a chart of accounts that is in use the account that takes the opening balances."""

from typing import Any

from django.db import migrations


def add_account(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    accounts = apps.get_model("accounting", "Account").objects.using(using)
    client = apps.get_model("accounting", "Client").objects.using(using).first()
    if accounts.exists():
        number = "9090".ljust(client.account_length if client else 4, "0")
        accounts.get_or_create(purpose="takeover", vat_rate=0, defaults={"number": int(number)})


class Migration(migrations.Migration):
    dependencies = [("accounting", "0003_booked_openings")]

    operations = [migrations.RunPython(add_account, migrations.RunPython.noop)]
