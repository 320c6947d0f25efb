import django.db.models.deletion
import djmoney.models.fields
from django.db import migrations, models

import zaehlwerk.campaigns.models
import zaehlwerk.core.fields
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
        ("tariffs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Campaign",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "subject",
                    models.CharField(
                        choices=zaehlwerk.campaigns.models.Subject.choices,
                        max_length=10,
                        verbose_name="Gegenstand",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="Gültig ab")),
                ("cause", models.TextField(verbose_name="Anlass und Voraussetzungen")),
                ("published_on", models.DateField(verbose_name="Veröffentlicht am")),
                ("passes_on_levies", models.BooleanField(default=False)),
                ("needs_notice", models.BooleanField(default=True)),
                ("moves_installments", models.BooleanField(default=False)),
                (
                    "old_terms",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.terms",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="campaigns",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="campaigns",
                        to="tariffs.terms",
                    ),
                ),
                (
                    "version",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="campaign",
                        to="tariffs.tariffversion",
                    ),
                ),
            ],
            options={
                "verbose_name": "Tarifänderung",
                "verbose_name_plural": "Tarifänderungen",
                "ordering": ["-valid_from"],
            },
        ),
        migrations.CreateModel(
            name="Binding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "standing",
                    models.CharField(
                        choices=zaehlwerk.campaigns.models.Standing.choices,
                        max_length=10,
                        verbose_name="Stand",
                    ),
                ),
                ("starts_on", models.DateField(verbose_name="Ab")),
                ("remark", models.CharField(blank=True, max_length=100, verbose_name="Grund")),
                (
                    "installment_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3, null=True
                    ),
                ),
                (
                    "installment",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, null=True, verbose_name="Neuer Abschlag"
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bindings",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Schreiben",
                    ),
                ),
                (
                    "campaign",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bindings",
                        to="campaigns.campaign",
                        verbose_name="Änderung",
                    ),
                ),
            ],
            options={
                "verbose_name": "Geltung einer Änderung",
                "verbose_name_plural": "Geltung je Vertrag",
            },
        ),
        migrations.AddConstraint(
            model_name="campaign",
            constraint=models.UniqueConstraint(
                fields=("tariff", "subject", "valid_from"), name="campaign_once"
            ),
        ),
        migrations.AddIndex(
            model_name="binding",
            index=models.Index(
                condition=models.Q(("standing", "announced")), fields=["contract"], name="binding_announced"
            ),
        ),
        migrations.AddConstraint(
            model_name="binding",
            constraint=models.UniqueConstraint(fields=("campaign", "contract"), name="binding_once"),
        ),
    ]
