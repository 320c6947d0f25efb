from typing import Any

from django.db import migrations, models


def flag_by_name(apps: Any, schema_editor: Any) -> None:
    prices = apps.get_model("tariffs", "Price").objects.using(schema_editor.connection.alias)
    prices.filter(name__startswith="Konzessionsabgabe").update(concession_fee=True)


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0003_stand_in_rates"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalprice",
            name="concession_fee",
            field=models.BooleanField(default=False, verbose_name="Konzessionsabgabe"),
        ),
        migrations.AddField(
            model_name="price",
            name="concession_fee",
            field=models.BooleanField(default=False, verbose_name="Konzessionsabgabe"),
        ),
        migrations.RunPython(flag_by_name, migrations.RunPython.noop),
    ]
