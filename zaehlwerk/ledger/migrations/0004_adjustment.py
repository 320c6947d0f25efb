import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0003_parties"),
        ("ledger", "0003_taken_over_entries"),
    ]

    operations = [
        migrations.CreateModel(
            name="Adjustment",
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
                        choices=[("goodwill", "Kulanz"), ("charge", "Sonstige Leistung")],
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("date", models.DateField(verbose_name="Datum")),
                ("reason", models.CharField(max_length=200, verbose_name="Grund")),
                ("net", models.DecimalField(decimal_places=2, max_digits=12, verbose_name="Netto (€)")),
                (
                    "vat_rate",
                    models.DecimalField(decimal_places=5, max_digits=7, verbose_name="USt.-Satz (%)"),
                ),
                ("gross", models.DecimalField(decimal_places=2, max_digits=12, verbose_name="Brutto (€)")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="adjustments",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ledger.entry",
                    ),
                ),
            ],
            options={
                "verbose_name": "Kulanz oder sonstige Leistung",
                "verbose_name_plural": "Kulanz und sonstige Leistungen",
            },
        ),
    ]
