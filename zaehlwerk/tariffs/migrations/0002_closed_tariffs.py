from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicaltariff",
            name="closed",
            field=models.BooleanField(
                default=False,
                help_text="Nur Sonderverträge. Das Portal zeigt den Tarif nicht mehr; seine Verträge laufen weiter.",
                verbose_name="Nicht mehr anbieten",
            ),
        ),
        migrations.AddField(
            model_name="tariff",
            name="closed",
            field=models.BooleanField(
                default=False,
                help_text="Nur Sonderverträge. Das Portal zeigt den Tarif nicht mehr; seine Verträge laufen weiter.",
                verbose_name="Nicht mehr anbieten",
            ),
        ),
    ]
