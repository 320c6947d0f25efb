"""Gives a chart of accounts that is in use the accounts for Kulanz, other charges and the Abgrenzung."""

from typing import Any

from django.db import migrations

ACCOUNTS = [
    ("goodwill", 19, "8720", "40"),
    ("goodwill", 16, "8723", "40"),
    ("goodwill", 7, "8710", "40"),
    ("goodwill", 0, "8700", ""),
    ("charges", 19, "8403", "40"),
    ("charges", 16, "8343", "40"),
    ("charges", 0, "2705", ""),
    ("unbilled", 0, "1410", ""),
    ("vat_not_due", 0, "1760", ""),
]


def add_accounts(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    accounts = apps.get_model("accounting", "Account").objects.using(using)
    client = apps.get_model("accounting", "Client").objects.using(using).first()
    if accounts.exists():
        for purpose, rate, number, tax_key in ACCOUNTS:
            padded = int(number.ljust(client.account_length if client else 4, "0"))
            accounts.get_or_create(
                purpose=purpose, vat_rate=rate, defaults={"number": padded, "tax_key": tax_key}
            )


class Migration(migrations.Migration):
    dependencies = [("accounting", "0004_takeover_account")]

    operations = [migrations.RunPython(add_accounts, migrations.RunPython.noop)]
