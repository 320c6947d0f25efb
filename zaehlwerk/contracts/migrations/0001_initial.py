import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Contract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    zaehlwerk.core.fields.LineField(
                        max_length=30,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9][A-Za-z0-9./_-]*\\Z",
                                "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und . / _ -",
                            )
                        ],
                        verbose_name="Vertragskonto",
                    ),
                ),
                (
                    "household",
                    models.BooleanField(
                        default=True,
                        help_text="Auch Gewerbe bis 10.000 kWh im Jahr (§ 3 EnWG).",
                        verbose_name="Haushaltskunde",
                    ),
                ),
                (
                    "signed_on",
                    models.DateField(
                        blank=True,
                        help_text="Leer: der Lieferbeginn.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Vertragsschluss",
                    ),
                ),
                (
                    "supply_start",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Lieferbeginn"
                    ),
                ),
                (
                    "supply_end",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Lieferende",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (12, "jährlich"),
                            (6, "halbjährlich"),
                            (3, "vierteljährlich"),
                            (1, "monatlich"),
                        ],
                        default=12,
                        verbose_name="Turnus",
                    ),
                ),
                (
                    "billed_until",
                    models.DateField(
                        blank=True,
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Abgerechnet bis",
                    ),
                ),
                (
                    "next_cutoff",
                    models.DateField(
                        db_index=True,
                        help_text="Der letzte Tag des laufenden Abrechnungszeitraums.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Nächste Abrechnung",
                    ),
                ),
                (
                    "weighting",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Weighting.choices,
                        help_text="Leer: die des Tarifs.",
                        max_length=12,
                        verbose_name="Gewichtung",
                    ),
                ),
                (
                    "expected_kwh",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Erwarteter Jahresverbrauch (kWh)",
                    ),
                ),
                (
                    "prior_year_kwh",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Vom Vorlieferanten oder aus dem Altsystem, für den Vergleich im ersten Jahr.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Vorjahresverbrauch (kWh)",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="customers.customer",
                        verbose_name="Kunde",
                    ),
                ),
                (
                    "supply_point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="customers.supplypoint",
                        verbose_name="Verbrauchsstelle",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Vertrag",
                "verbose_name_plural": "Verträge",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Datum")),
                ("text", models.TextField(verbose_name="Text")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Von",
                    ),
                ),
            ],
            options={
                "verbose_name": "Vorgang",
                "verbose_name_plural": "Vorgänge",
            },
        ),
        migrations.CreateModel(
            name="HistoricalContract",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    zaehlwerk.core.fields.LineField(
                        db_index=True,
                        max_length=30,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z0-9][A-Za-z0-9./_-]*\\Z",
                                "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und . / _ -",
                            )
                        ],
                        verbose_name="Vertragskonto",
                    ),
                ),
                (
                    "household",
                    models.BooleanField(
                        default=True,
                        help_text="Auch Gewerbe bis 10.000 kWh im Jahr (§ 3 EnWG).",
                        verbose_name="Haushaltskunde",
                    ),
                ),
                (
                    "signed_on",
                    models.DateField(
                        blank=True,
                        help_text="Leer: der Lieferbeginn.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Vertragsschluss",
                    ),
                ),
                (
                    "supply_start",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Lieferbeginn"
                    ),
                ),
                (
                    "supply_end",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Lieferende",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (12, "jährlich"),
                            (6, "halbjährlich"),
                            (3, "vierteljährlich"),
                            (1, "monatlich"),
                        ],
                        default=12,
                        verbose_name="Turnus",
                    ),
                ),
                (
                    "billed_until",
                    models.DateField(
                        blank=True,
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Abgerechnet bis",
                    ),
                ),
                (
                    "next_cutoff",
                    models.DateField(
                        db_index=True,
                        help_text="Der letzte Tag des laufenden Abrechnungszeitraums.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Nächste Abrechnung",
                    ),
                ),
                (
                    "weighting",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Weighting.choices,
                        help_text="Leer: die des Tarifs.",
                        max_length=12,
                        verbose_name="Gewichtung",
                    ),
                ),
                (
                    "expected_kwh",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Erwarteter Jahresverbrauch (kWh)",
                    ),
                ),
                (
                    "prior_year_kwh",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Vom Vorlieferanten oder aus dem Altsystem, für den Vergleich im ersten Jahr.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Vorjahresverbrauch (kWh)",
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
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="Kunde",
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
                (
                    "tariff",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Vertrag",
                "verbose_name_plural": "historical Verträge",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("weighting__in", ["linear", "h25", "g25", "degree-days", ""])),
                name="contract_weighting",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(("interval_months__in", [12, 6, 3, 1])),
                name="contract_interval",
                violation_error_message="Der Turnus ist 1, 3, 6 oder 12.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("supply_end", None), ("supply_end__gte", models.F("supply_start")), _connector="OR"
                ),
                name="contract_order",
                violation_error_message="Das Lieferende kann nicht vor dem Lieferbeginn liegen.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("next_cutoff__gte", models.F("supply_start")),
                    models.Q(
                        ("billed_until", None), ("next_cutoff__gt", models.F("billed_until")), _connector="OR"
                    ),
                ),
                name="contract_cutoff",
                violation_error_message="Die nächste Abrechnung muss einen noch nicht abgerechneten Liefertag umfassen.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("billed_until", None),
                    models.Q(
                        ("billed_until__gte", models.F("supply_start")),
                        models.Q(
                            ("supply_end", None),
                            ("billed_until__lte", models.F("supply_end")),
                            _connector="OR",
                        ),
                    ),
                    _connector="OR",
                ),
                name="contract_billed_within_supply",
                violation_error_message="Abgerechnete Tage müssen in der Lieferzeit liegen.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=zaehlwerk.core.guards.NoOverlap(
                end="supply_end",
                name="contract_one_at_a_time",
                owner="supply_point",
                start="supply_start",
                touching=False,
                violation_error_message="In dieser Zeit läuft an der Verbrauchsstelle schon ein anderer Vertrag.",
            ),
        ),
    ]
