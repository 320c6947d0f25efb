from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.core.search_keys
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary
import zaehlwerk.metering.models
import zaehlwerk.metering.mscons.values
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="MeterMessage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sender", models.CharField(max_length=70, verbose_name="Absender")),
                ("number", models.CharField(db_index=True, max_length=70, verbose_name="Nummer")),
                ("written_at", models.DateTimeField(null=True, verbose_name="Erstellt")),
                ("loaded_on", models.DateField(verbose_name="Geladen am")),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
            ],
            options={
                "verbose_name": "MSCONS-Nachricht",
                "verbose_name_plural": "MSCONS-Nachrichten",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="CalorificValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("district", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Bezirk")),
                (
                    "month",
                    models.DateField(
                        help_text="Der Erste des Monats.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Monat",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=6,
                        max_digits=8,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("7")),
                            django.core.validators.MaxValueValidator(Decimal("15")),
                        ],
                        verbose_name="Brennwert (kWh/m³)",
                    ),
                ),
            ],
            options={
                "verbose_name": "Brennwert",
                "verbose_name_plural": "Brennwerte",
                "ordering": ["-month", "district"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("month__day", 1)),
                        name="calorific_value_month",
                        violation_error_message="Bitte den Ersten des Monats angeben.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("value__gt", 0)),
                        name="calorific_value_positive",
                        violation_error_message="Ein Brennwert ist größer als 0.",
                    ),
                    models.UniqueConstraint(fields=("district", "month"), name="calorific_value_once"),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCalorificValue",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("district", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Bezirk")),
                (
                    "month",
                    models.DateField(
                        help_text="Der Erste des Monats.",
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Monat",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=6,
                        max_digits=8,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("7")),
                            django.core.validators.MaxValueValidator(Decimal("15")),
                        ],
                        verbose_name="Brennwert (kWh/m³)",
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
            ],
            options={
                "verbose_name": "historical Brennwert",
                "verbose_name_plural": "historical Brennwerte",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMeter",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    zaehlwerk.core.fields.LineField(
                        db_index=True, max_length=40, verbose_name="Zählernummer"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        default="konventionell",
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                (
                    "digits",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(3),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="Stellen vor dem Komma",
                    ),
                ),
                (
                    "factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("1"),
                        max_digits=9,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.001"))],
                        verbose_name="Wandlerfaktor",
                    ),
                ),
                ("has_transformer", models.BooleanField(default=False, verbose_name="Wandler")),
                ("has_switch", models.BooleanField(default=False, verbose_name="Schaltgerät")),
                (
                    "is_controllable",
                    models.BooleanField(default=False, verbose_name="Steuerbare Verbrauchseinrichtung"),
                ),
                (
                    "installed_on",
                    models.DateField(
                        blank=True,
                        help_text="Beim Wechsel der Tag, an dem der alte ausgebaut wurde.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Eingebaut am",
                    ),
                ),
                (
                    "removed_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Ausgebaut am",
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
                "verbose_name": "historical Zähler",
                "verbose_name_plural": "historical Zähler",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Meter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    zaehlwerk.core.fields.LineField(max_length=40, unique=True, verbose_name="Zählernummer"),
                ),
                ("search_key", zaehlwerk.core.search_keys.SearchKey("number", default="", editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        default="konventionell",
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                (
                    "digits",
                    models.PositiveSmallIntegerField(
                        default=6,
                        validators=[
                            django.core.validators.MinValueValidator(3),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="Stellen vor dem Komma",
                    ),
                ),
                (
                    "factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("1"),
                        max_digits=9,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.001"))],
                        verbose_name="Wandlerfaktor",
                    ),
                ),
                ("has_transformer", models.BooleanField(default=False, verbose_name="Wandler")),
                ("has_switch", models.BooleanField(default=False, verbose_name="Schaltgerät")),
                (
                    "is_controllable",
                    models.BooleanField(default=False, verbose_name="Steuerbare Verbrauchseinrichtung"),
                ),
                (
                    "installed_on",
                    models.DateField(
                        blank=True,
                        help_text="Beim Wechsel der Tag, an dem der alte ausgebaut wurde.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Eingebaut am",
                    ),
                ),
                (
                    "removed_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Ausgebaut am",
                    ),
                ),
                (
                    "supply_point",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="meters",
                        to="customers.supplypoint",
                        verbose_name="Verbrauchsstelle",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zähler",
                "verbose_name_plural": "Zähler",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalRegister",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "name",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.RegisterName.choices,
                        max_length=2,
                        verbose_name="Zählwerk",
                    ),
                ),
                (
                    "obis",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Leer: 1.8.0 für ET, 1.8.1 für HT, 1.8.2 für NT und 3.0.0 für Gas.",
                        max_length=11,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]+\\.[0-9]+\\.[0-9]+\\Z", "Bitte wie 1.8.1 schreiben."
                            )
                        ],
                        verbose_name="OBIS-Kennzahl",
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
                    "meter",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="metering.meter",
                        verbose_name="Zähler",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Zählwerk",
                "verbose_name_plural": "historical Zählwerke",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Register",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.RegisterName.choices,
                        max_length=2,
                        verbose_name="Zählwerk",
                    ),
                ),
                (
                    "obis",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Leer: 1.8.0 für ET, 1.8.1 für HT, 1.8.2 für NT und 3.0.0 für Gas.",
                        max_length=11,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]+\\.[0-9]+\\.[0-9]+\\Z", "Bitte wie 1.8.1 schreiben."
                            )
                        ],
                        verbose_name="OBIS-Kennzahl",
                    ),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="registers",
                        to="metering.meter",
                        verbose_name="Zähler",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zählwerk",
                "verbose_name_plural": "Zählwerke",
                "ordering": ["meter_id", "name"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "date",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Datum"
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Stand",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.ReadingKind.choices,
                        default="operator",
                        help_text="„Einzug“ gilt für den Beginn des Tages, jede andere Art für sein Ende.",
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                (
                    "register",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="readings",
                        to="metering.register",
                        verbose_name="Zählwerk",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zählerstand",
                "verbose_name_plural": "Zählerstände",
            },
        ),
        migrations.CreateModel(
            name="HistoricalReading",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "date",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Datum"
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=4,
                        max_digits=14,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Stand",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.ReadingKind.choices,
                        default="operator",
                        help_text="„Einzug“ gilt für den Beginn des Tages, jede andere Art für sein Ende.",
                        max_length=15,
                        verbose_name="Art",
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
                    "register",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="metering.register",
                        verbose_name="Zählwerk",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Zählerstand",
                "verbose_name_plural": "historical Zählerstände",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ReportedValue",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "measure",
                    models.CharField(
                        choices=zaehlwerk.metering.mscons.values.Measure.choices,
                        max_length=20,
                        verbose_name="Inhalt",
                    ),
                ),
                ("location", models.CharField(blank=True, max_length=70, verbose_name="Meldepunkt")),
                ("meter", models.CharField(blank=True, max_length=70, verbose_name="Zählernummer")),
                ("obis", models.CharField(blank=True, max_length=70, verbose_name="OBIS-Kennzahl")),
                ("start", models.DateField(verbose_name="Von")),
                ("end", models.DateField(verbose_name="Bis")),
                (
                    "value",
                    models.DecimalField(decimal_places=6, max_digits=16, null=True, verbose_name="Wert"),
                ),
                (
                    "quality",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.metering.mscons.values.Quality.choices,
                        max_length=15,
                        verbose_name="Güte",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.ReadingKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("corrects", models.BooleanField(default=False, verbose_name="Als Korrektur gesendet")),
                (
                    "cancels",
                    models.CharField(blank=True, max_length=70, verbose_name="Storniert die Nachricht"),
                ),
                (
                    "state",
                    models.CharField(
                        choices=zaehlwerk.metering.models.ValueState.choices,
                        default="waiting",
                        max_length=15,
                        verbose_name="Stand",
                    ),
                ),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Reason.choices,
                        max_length=30,
                        verbose_name="Grund",
                    ),
                ),
                ("remark", models.TextField(blank=True, verbose_name="Was ist los?")),
                (
                    "replaced",
                    models.DecimalField(
                        decimal_places=6, max_digits=16, null=True, verbose_name="Ersetzter Wert"
                    ),
                ),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="values",
                        to="metering.metermessage",
                        verbose_name="Nachricht",
                    ),
                ),
                (
                    "reading",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="metering.reading",
                        verbose_name="Zählerstand",
                    ),
                ),
                (
                    "supply_point",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.supplypoint",
                        verbose_name="Verbrauchsstelle",
                    ),
                ),
            ],
            options={
                "verbose_name": "Gemeldeter Wert",
                "verbose_name_plural": "Gemeldete Werte",
            },
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["konventionell", "modern", "iMSys"])), name="meter_kind"
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(("factor__gt", 0)),
                name="meter_factor",
                violation_error_message="Der Wandlerfaktor muss größer als 0 sein.",
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("installed_on", None),
                    ("removed_on", None),
                    ("removed_on__gte", models.F("installed_on")),
                    _connector="OR",
                ),
                name="meter_order",
                violation_error_message="Der Ausbau kann nicht vor dem Einbau liegen.",
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=zaehlwerk.core.guards.NoOverlap(
                end="removed_on",
                name="meter_one_at_a_time",
                only_if="",
                owner="supply_point",
                start="installed_on",
                touching=True,
                violation_error_message="In dieser Zeit hängt an der Verbrauchsstelle schon ein anderer Zähler.",
            ),
        ),
        migrations.AddConstraint(
            model_name="register",
            constraint=models.CheckConstraint(
                condition=models.Q(("name__in", ["ET", "HT", "NT"])), name="register_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="register",
            constraint=models.UniqueConstraint(fields=("meter", "name"), name="register_once"),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "kind__in",
                        [
                            "removal",
                            "installation",
                            "move_out",
                            "operator",
                            "customer",
                            "move_in",
                            "substitute",
                        ],
                    )
                ),
                name="reading_kind",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gte", 0)),
                name="reading_not_negative",
                violation_error_message="Ein Zählerstand ist nie negativ.",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                fields=("register", "date", "kind"),
                name="reading_once",
                violation_error_message="Für diesen Tag gibt es schon einen Stand dieser Art.",
            ),
        ),
        migrations.AddIndex(
            model_name="reportedvalue",
            index=models.Index(
                condition=models.Q(("state", "waiting")), fields=["id"], name="reported_value_waiting"
            ),
        ),
        migrations.AddConstraint(
            model_name="reportedvalue",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("measure__in", ["reading", "calorific_value", "state_number", "cancellation"])
                ),
                name="reported_value_measure",
            ),
        ),
        migrations.AddConstraint(
            model_name="reportedvalue",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "state__in",
                        ["taken", "known", "waiting", "unused", "superseded", "cancelled", "discarded"],
                    )
                ),
                name="reported_value_state",
            ),
        ),
    ]
