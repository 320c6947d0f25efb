import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.billing.models.announcements


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0001_initial"),
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="AnnouncedAmount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.billing.models.announcements.AnnouncedKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("date", models.DateField(verbose_name="Datum")),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12, verbose_name="Betrag (€)")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Angekündigter Betrag",
                "verbose_name_plural": "Angekündigte Beträge",
                "default_permissions": (),
            },
        ),
    ]
