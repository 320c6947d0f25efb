import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.validators
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    zaehlwerk.core.fields.LineField(
                        help_text="Das System, das dieses Token benutzt.", max_length=60, verbose_name="Name"
                    ),
                ),
                ("scopes", models.JSONField(verbose_name="Rechte")),
                (
                    "per_minute",
                    models.PositiveIntegerField(
                        default=600,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60000),
                        ],
                        verbose_name="Anfragen je Minute",
                    ),
                ),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Leer: bis zum Widerruf.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Gültig bis",
                    ),
                ),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("hint", models.CharField(editable=False, max_length=9, verbose_name="Beginnt mit")),
                ("issued_at", models.DateTimeField(auto_now_add=True, verbose_name="Ausgestellt am")),
                ("revoked_at", models.DateTimeField(editable=False, null=True, verbose_name="Widerrufen am")),
                ("minute", models.DateTimeField(editable=False, null=True, verbose_name="Zuletzt benutzt")),
                ("calls", models.PositiveIntegerField(default=0, editable=False)),
            ],
            options={
                "verbose_name": "API-Token",
                "verbose_name_plural": "API-Tokens",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("fingerprint", models.CharField(max_length=64)),
                ("answer", models.JSONField(default=dict)),
                (
                    "token",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="api.token",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("token", "key"), name="submission_once")],
            },
        ),
    ]
