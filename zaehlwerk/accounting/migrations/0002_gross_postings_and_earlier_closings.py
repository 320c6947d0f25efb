from calendar import monthrange
from typing import Any

from django.db import migrations, models


def mark_closed_months(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    if closed := apps.get_model("ledger", "ClosedMonth").objects.using(using).order_by("month").last():
        last_day = closed.month.replace(day=monthrange(closed.month.year, closed.month.month)[1])
        apps.get_model("accounting", "EarlierClosing").objects.using(using).create(last_day=last_day)


class Migration(migrations.Migration):
    dependencies = [
        ("accounting", "0001_initial"),
        ("ledger", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="EarlierClosing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_day", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="client",
            name="posts_gross",
            field=models.BooleanField(
                default=False,
                help_text="DATEV errechnet die Umsatzsteuer dann selbst, und der Schlüssel 40 entfällt. Jedes Sachkonto mit Steuersatz muss dafür ein Automatikkonto sein oder seinen Steuerschlüssel tragen. Ohne Haken bucht Zählwerk Netto und Steuer getrennt.",
                verbose_name="Brutto auf Automatikkonten buchen",
            ),
        ),
        migrations.AddField(
            model_name="historicalclient",
            name="posts_gross",
            field=models.BooleanField(
                default=False,
                help_text="DATEV errechnet die Umsatzsteuer dann selbst, und der Schlüssel 40 entfällt. Jedes Sachkonto mit Steuersatz muss dafür ein Automatikkonto sein oder seinen Steuerschlüssel tragen. Ohne Haken bucht Zählwerk Netto und Steuer getrennt.",
                verbose_name="Brutto auf Automatikkonten buchen",
            ),
        ),
        migrations.RunPython(mark_closed_months, migrations.RunPython.noop),
    ]
