from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.validators


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
        ("metering", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalStateNumber",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "valid_from",
                    models.DateField(
                        help_text="Sie gilt, bis die nächste beginnt.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Gültig ab",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=6,
                        max_digits=7,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.5")),
                            django.core.validators.MaxValueValidator(Decimal("9")),
                        ],
                        verbose_name="Zustandszahl",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "supply_point",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.supplypoint",
                        verbose_name="Verbrauchsstelle",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Zustandszahl",
                "verbose_name_plural": "historical Zustandszahlen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StateNumber",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        help_text="Sie gilt, bis die nächste beginnt.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Gültig ab",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=6,
                        max_digits=7,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.5")),
                            django.core.validators.MaxValueValidator(Decimal("9")),
                        ],
                        verbose_name="Zustandszahl",
                    ),
                ),
                (
                    "supply_point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="state_numbers",
                        to="customers.supplypoint",
                        verbose_name="Verbrauchsstelle",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zustandszahl",
                "verbose_name_plural": "Zustandszahlen",
                "ordering": ["supply_point_id", "valid_from"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("value__gt", 0)),
                        name="state_number_positive",
                        violation_error_message="Eine Zustandszahl ist größer als 0.",
                    ),
                    models.UniqueConstraint(
                        fields=("supply_point", "valid_from"),
                        name="state_number_once",
                        violation_error_message="Ab diesem Tag gilt dort schon eine Zustandszahl.",
                    ),
                ],
            },
        ),
    ]
