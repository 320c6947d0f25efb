import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.vocabulary
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Clarification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(editable=False, max_length=30)),
                (
                    "reason",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Reason.choices, max_length=30, verbose_name="Grund"
                    ),
                ),
                ("text", models.TextField(verbose_name="Was ist los?")),
                ("opened_on", models.DateField(verbose_name="Offen seit")),
                ("resolved_on", models.DateField(blank=True, null=True, verbose_name="Erledigt am")),
                ("follow_up_on", models.DateField(blank=True, null=True, verbose_name="Wiedervorlage")),
                ("remark", models.CharField(blank=True, max_length=200, verbose_name="Vermerk")),
                (
                    "assigned_to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Bei",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="clarifications",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Freigegeben von",
                    ),
                ),
            ],
            options={
                "verbose_name": "Klärfall",
                "verbose_name_plural": "Klärfälle",
                "ordering": ["opened_on", "id"],
                "permissions": [("release_bill", "Darf ausgesteuerte Rechnungen freigeben")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("resolved_on", None)),
                        fields=("contract", "job"),
                        name="clarification_one_open",
                    )
                ],
            },
        ),
    ]
