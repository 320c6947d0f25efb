from django.db import migrations, models

import zaehlwerk.accounting.models


class Migration(migrations.Migration):
    dependencies = [
        ("accounting", "0002_gross_postings_and_earlier_closings"),
    ]

    operations = [
        migrations.CreateModel(
            name="BookedOpening",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(db_index=True)),
                (
                    "purpose",
                    models.CharField(choices=zaehlwerk.accounting.models.Purpose.choices, max_length=15),
                ),
                ("vat_rate", models.DecimalField(decimal_places=5, max_digits=7)),
                ("amount", models.DecimalField(decimal_places=2, max_digits=15)),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
