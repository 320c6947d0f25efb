from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import djmoney.models.fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary
import zaehlwerk.tariffs.models.disclosures
import zaehlwerk.tariffs.models.rules
import zaehlwerk.tariffs.models.statutory
import zaehlwerk.tariffs.models.terms
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FuelMix",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        help_text="Steht ab dem 1. Juli des Folgejahres auf den Rechnungen.",
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="Jahr",
                    ),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.disclosures.MixScope.choices,
                        max_length=10,
                        verbose_name="Gilt für",
                    ),
                ),
                (
                    "renewable_eeg",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erneuerbare Energien, gefördert nach dem EEG",
                    ),
                ),
                (
                    "renewable_other",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erneuerbare Energien mit Herkunftsnachweis, nicht gefördert nach dem EEG",
                    ),
                ),
                (
                    "tenant_power",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Mieterstrom, gefördert nach dem EEG",
                    ),
                ),
                (
                    "gas",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erdgas",
                    ),
                ),
                (
                    "coal",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Kohle",
                    ),
                ),
                (
                    "other_fossil",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Sonstige fossile Energieträger",
                    ),
                ),
                (
                    "nuclear",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Kernkraft",
                    ),
                ),
                ("co2_g", models.DecimalField(decimal_places=2, max_digits=6, verbose_name="CO₂ (g/kWh)")),
                (
                    "waste_g",
                    models.DecimalField(
                        decimal_places=6, max_digits=7, verbose_name="Radioaktiver Abfall (g/kWh)"
                    ),
                ),
            ],
            options={
                "verbose_name": "Stromkennzeichnung",
                "verbose_name_plural": "Stromkennzeichnungen",
                "ordering": ["-year", "scope"],
            },
        ),
        migrations.CreateModel(
            name="Tariff",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "first_term_months",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="0: keine.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Erstlaufzeit (Monate)",
                    ),
                ),
                (
                    "renewal_months",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="0: unbefristet.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Verlängerung (Monate)",
                    ),
                ),
                (
                    "notice_weeks",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Kündigungsfrist (Wochen)",
                    ),
                ),
                (
                    "notice_months",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Kündigungsfrist (Monate)",
                    ),
                ),
                (
                    "move_rule",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.rules.MoveRule.choices,
                        default="ends",
                        max_length=20,
                        verbose_name="Bei einem Umzug",
                    ),
                ),
                (
                    "move_notice_weeks",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Frist beim Umzug (Wochen)",
                    ),
                ),
                (
                    "calendar_year",
                    models.BooleanField(
                        default=False,
                        help_text="Sonst zwölf Monate nach Lieferbeginn.",
                        verbose_name="Abrechnung zum 31. Dezember",
                    ),
                ),
                (
                    "max_kwh",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Höchstens kWh im Jahr",
                    ),
                ),
                (
                    "max_kw",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(99999)],
                        verbose_name="Höchstens kW",
                    ),
                ),
                (
                    "over_limit_weeks",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Zum Monatsende. Leer: kein solches Recht.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Kündigung über den Grenzen (Wochen)",
                    ),
                ),
                (
                    "low_voltage_only",
                    models.BooleanField(default=False, verbose_name="Nur Niederspannung oder Niederdruck"),
                ),
                ("online_only", models.BooleanField(default=False, verbose_name="Nur mit Post per E-Mail")),
                (
                    "max_lead_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Lieferbeginn höchstens (Monate voraus)",
                    ),
                ),
                (
                    "credit_check",
                    models.BooleanField(default=False, verbose_name="Bonitätsprüfung vor der Annahme"),
                ),
                ("no_debts", models.BooleanField(default=False, verbose_name="Nur ohne Zahlungsrückstände")),
                (
                    "needs_interruptible",
                    models.BooleanField(
                        default=False,
                        help_text="Sonst gilt die Grundversorgung.",
                        verbose_name="Nur mit unterbrechbarer Versorgung",
                    ),
                ),
                (
                    "guarantee_months",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Preisgarantie (Monate ab Lieferbeginn)",
                    ),
                ),
                (
                    "guarantee_excepts_levies",
                    models.BooleanField(
                        default=False, verbose_name="Steuern und Umlagen sind davon ausgenommen"
                    ),
                ),
                (
                    "reprice_after_months",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Liegt er weiter voraus, schützt die Garantie bis dahin nicht.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Neue Preise vor Lieferbeginn ab (Monate)",
                    ),
                ),
                (
                    "change_weeks",
                    models.PositiveIntegerField(
                        default=6,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Ankündigung (Wochen)",
                    ),
                ),
                ("change_on_first", models.BooleanField(default=True, verbose_name="Nur zum Monatsersten")),
                ("change_by_letter", models.BooleanField(default=False, verbose_name="Immer per Brief")),
                (
                    "announce_levies",
                    models.BooleanField(
                        default=True,
                        help_text="Nur, wo sie zusätzlich berechnet werden.",
                        verbose_name="Steigende Umlagen ankündigen",
                    ),
                ),
                (
                    "review_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Kosten prüfen alle (Monate)",
                    ),
                ),
                (
                    "reviewed_on",
                    models.DateField(blank=True, null=True, verbose_name="Kosten zuletzt geprüft am"),
                ),
                (
                    "terms_weeks",
                    models.PositiveIntegerField(
                        default=6,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Ankündigung (Wochen)",
                    ),
                ),
                ("terms_on_first", models.BooleanField(default=True, verbose_name="Nur zum Monatsersten")),
                (
                    "terms_by_silence",
                    models.BooleanField(
                        default=False,
                        help_text="Wer widerspricht, behält die alten Bedingungen.",
                        verbose_name="Schweigen gilt als Zustimmung",
                    ),
                ),
                (
                    "threat_with_reminder",
                    models.BooleanField(default=False, verbose_name="Androhung schon mit der Mahnung"),
                ),
                (
                    "threat_weeks",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="Wochen von der Androhung bis zur Sperre",
                    ),
                ),
                (
                    "cut_notice_workdays",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="Werktage von der Ankündigung bis zur Sperre",
                    ),
                ),
                (
                    "cut_minimum_eur",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000)],
                        verbose_name="Sperre ab (€)",
                    ),
                ),
                (
                    "cut_installments",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Sperre ab (Abschlägen)",
                    ),
                ),
                (
                    "cut_costs",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.rules.CutCosts.choices,
                        default="fee",
                        max_length=10,
                        verbose_name="Für Sperre und Entsperrung zahlt der Kunde",
                    ),
                ),
                (
                    "informs_welfare",
                    models.BooleanField(
                        default=False,
                        help_text="Nur Grundversorgung.",
                        verbose_name="Sozialhilfeträger auch ohne Einwilligung informieren",
                    ),
                ),
                (
                    "plan_max_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Ratenplan höchstens (Monate)",
                    ),
                ),
                (
                    "prepayment_max_months",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Vorauszahlung für höchstens (Monate)",
                    ),
                ),
                (
                    "prepayment_ends_months",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[django.core.validators.MaxValueValidator(36)],
                        verbose_name="Vorauszahlung endet nach pünktlichen (Monaten)",
                    ),
                ),
                (
                    "termination_after_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: bei wiederholtem Verzug.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Kündigung bei Verzug von mehr als (Tagen)",
                    ),
                ),
                ("code", models.SlugField(max_length=40, unique=True, verbose_name="Kürzel")),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Name")),
                (
                    "commodity",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Commodity.choices,
                        max_length=12,
                        verbose_name="Sparte",
                    ),
                ),
                (
                    "supply",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Supply.choices,
                        max_length=12,
                        verbose_name="Vertragsart",
                    ),
                ),
                (
                    "weighting",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Weighting.choices,
                        default="linear",
                        max_length=12,
                        verbose_name="Gewichtung",
                    ),
                ),
                (
                    "levies",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.LevyMode.choices,
                        default="included",
                        max_length=10,
                        verbose_name="Steuern und Umlagen",
                    ),
                ),
            ],
            options={
                "verbose_name": "Tarif",
                "verbose_name_plural": "Tarife",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="ComparisonGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "commodity",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Commodity.choices,
                        max_length=12,
                        verbose_name="Sparte",
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Bezeichnung")),
                ("annual_kwh", models.PositiveIntegerField(verbose_name="kWh im Jahr")),
            ],
            options={
                "verbose_name": "Vergleichsgruppe",
                "verbose_name_plural": "Vergleichsgruppen",
                "ordering": ["commodity", "annual_kwh"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("commodity__in", ["electricity", "gas"])),
                        name="comparison_group_commodity",
                    ),
                    models.UniqueConstraint(fields=("commodity", "name"), name="comparison_group_once"),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalComparisonGroup",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "commodity",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Commodity.choices,
                        max_length=12,
                        verbose_name="Sparte",
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Bezeichnung")),
                ("annual_kwh", models.PositiveIntegerField(verbose_name="kWh im Jahr")),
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
                "verbose_name": "historical Vergleichsgruppe",
                "verbose_name_plural": "historical Vergleichsgruppen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOrigin",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("country", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Staat")),
                (
                    "percent",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Anteil (%)",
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
                    "mix",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.fuelmix",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Herkunftsland",
                "verbose_name_plural": "historical Herkunftsländer",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatutoryRate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "code",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.statutory._codes_with_units,
                        max_length=30,
                        verbose_name="Art",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Gültig ab"
                    ),
                ),
                (
                    "valid_to",
                    models.DateField(
                        blank=True,
                        help_text="Bei jährlich festgesetzten Sätzen das Jahresende. Ein späterer Satz löst diesen immer ab.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Bekannt bis",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=5,
                        help_text="Netto. 0, wenn die Abgabe entfallen ist.",
                        max_digits=9,
                        verbose_name="Satz",
                    ),
                ),
                ("source", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Rechtsgrundlage")),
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
                "verbose_name": "historical Gesetzlicher Satz",
                "verbose_name_plural": "historical Gesetzliche Sätze",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTerms",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.SlugField(max_length=40, verbose_name="Kürzel")),
                (
                    "day_basis",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.DayBasis.choices,
                        default="actual",
                        max_length=6,
                        verbose_name="Tage je Jahr",
                    ),
                ),
                (
                    "installments",
                    models.PositiveSmallIntegerField(
                        choices=[(12, "12"), (11, "11 (keiner im Januar)")],
                        default=12,
                        verbose_name="Abschläge im Jahr",
                    ),
                ),
                (
                    "due_day",
                    models.PositiveSmallIntegerField(
                        default=15,
                        help_text="Tag des Monats, 1 bis 28.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="Abschlag fällig am",
                    ),
                ),
                ("default_interest", models.BooleanField(default=False, verbose_name="Verzugszinsen")),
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
                "verbose_name": "historical Bedingungen",
                "verbose_name_plural": "historical Bedingungen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StatutoryRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.statutory._codes_with_units,
                        max_length=30,
                        verbose_name="Art",
                    ),
                ),
                (
                    "valid_from",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Gültig ab"
                    ),
                ),
                (
                    "valid_to",
                    models.DateField(
                        blank=True,
                        help_text="Bei jährlich festgesetzten Sätzen das Jahresende. Ein späterer Satz löst diesen immer ab.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Bekannt bis",
                    ),
                ),
                (
                    "value",
                    models.DecimalField(
                        decimal_places=5,
                        help_text="Netto. 0, wenn die Abgabe entfallen ist.",
                        max_digits=9,
                        verbose_name="Satz",
                    ),
                ),
                ("source", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Rechtsgrundlage")),
            ],
            options={
                "verbose_name": "Gesetzlicher Satz",
                "verbose_name_plural": "Gesetzliche Sätze",
                "ordering": ["code", "valid_from"],
                "constraints": [
                    models.UniqueConstraint(fields=("code", "valid_from"), name="statutory_rate_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_to", None), ("valid_to__gte", models.F("valid_from")), _connector="OR"
                        ),
                        name="statutory_rate_order",
                        violation_error_message="Das Ende kann nicht vor dem Beginn liegen.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("code__startswith", "vat_"), _negated=True),
                            models.Q(("value__gte", 0), ("value__lt", 100)),
                            _connector="OR",
                        ),
                        name="statutory_rate_vat",
                        violation_error_message="Ein Umsatzsteuersatz liegt zwischen 0 und 100 Prozent.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalTariffVersion",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "valid_from",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Gültig ab"
                    ),
                ),
                (
                    "is_draft",
                    models.BooleanField(
                        default=False,
                        editable=False,
                        help_text="Neue Preise eines Tarifs mit Verträgen sind ein Entwurf und werden nicht abgerechnet.",
                        verbose_name="Entwurf",
                    ),
                ),
                (
                    "storage_levy_passed_on",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Nur Gas, für den Hinweis nach § 35g Abs. 7 EnWG.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Wegfall der Gasspeicherumlage weitergegeben (%)",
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
                "verbose_name": "historical Preisstand",
                "verbose_name_plural": "historical Preisstände",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFuelMix",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        help_text="Steht ab dem 1. Juli des Folgejahres auf den Rechnungen.",
                        validators=[
                            django.core.validators.MinValueValidator(2000),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="Jahr",
                    ),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.disclosures.MixScope.choices,
                        max_length=10,
                        verbose_name="Gilt für",
                    ),
                ),
                (
                    "renewable_eeg",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erneuerbare Energien, gefördert nach dem EEG",
                    ),
                ),
                (
                    "renewable_other",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erneuerbare Energien mit Herkunftsnachweis, nicht gefördert nach dem EEG",
                    ),
                ),
                (
                    "tenant_power",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Mieterstrom, gefördert nach dem EEG",
                    ),
                ),
                (
                    "gas",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Erdgas",
                    ),
                ),
                (
                    "coal",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Kohle",
                    ),
                ),
                (
                    "other_fossil",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Sonstige fossile Energieträger",
                    ),
                ),
                (
                    "nuclear",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Kernkraft",
                    ),
                ),
                ("co2_g", models.DecimalField(decimal_places=2, max_digits=6, verbose_name="CO₂ (g/kWh)")),
                (
                    "waste_g",
                    models.DecimalField(
                        decimal_places=6, max_digits=7, verbose_name="Radioaktiver Abfall (g/kWh)"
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
                    "tariff",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Nur beim Produktmix.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Stromkennzeichnung",
                "verbose_name_plural": "historical Stromkennzeichnungen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBonus",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Bezeichnung")),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.BonusKind.choices, max_length=15, verbose_name="Art"
                    ),
                ),
                (
                    "gross_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "gross",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Brutto (€)"
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        default=60,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Sofortbonus nach (Tagen)",
                    ),
                ),
                (
                    "months",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Sonst nach (Monaten)",
                    ),
                ),
                (
                    "new_customers_only",
                    models.BooleanField(default=False, verbose_name="Nur wer dort nicht schon Kunde war"),
                ),
                (
                    "gap_months",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: jemals.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="… in den letzten (Monaten)",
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
                "verbose_name": "historical Bonus",
                "verbose_name_plural": "historical Boni",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="fuelmix",
            name="tariff",
            field=models.ForeignKey(
                blank=True,
                help_text="Nur beim Produktmix.",
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                to="tariffs.tariff",
                verbose_name="Tarif",
            ),
        ),
        migrations.CreateModel(
            name="Bonus",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Bezeichnung")),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.BonusKind.choices, max_length=15, verbose_name="Art"
                    ),
                ),
                (
                    "gross_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "gross",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Brutto (€)"
                    ),
                ),
                (
                    "days",
                    models.PositiveIntegerField(
                        default=60,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Sofortbonus nach (Tagen)",
                    ),
                ),
                (
                    "months",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Sonst nach (Monaten)",
                    ),
                ),
                (
                    "new_customers_only",
                    models.BooleanField(default=False, verbose_name="Nur wer dort nicht schon Kunde war"),
                ),
                (
                    "gap_months",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: jemals.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="… in den letzten (Monaten)",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bonuses",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Bonus",
                "verbose_name_plural": "Boni",
            },
        ),
        migrations.CreateModel(
            name="TariffVersion",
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
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Gültig ab"
                    ),
                ),
                (
                    "is_draft",
                    models.BooleanField(
                        default=False,
                        editable=False,
                        help_text="Neue Preise eines Tarifs mit Verträgen sind ein Entwurf und werden nicht abgerechnet.",
                        verbose_name="Entwurf",
                    ),
                ),
                (
                    "storage_levy_passed_on",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        help_text="Nur Gas, für den Hinweis nach § 35g Abs. 7 EnWG.",
                        max_digits=5,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Wegfall der Gasspeicherumlage weitergegeben (%)",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Preisstand",
                "verbose_name_plural": "Preisstände",
                "ordering": ["tariff_id", "valid_from"],
            },
        ),
        migrations.CreateModel(
            name="Price",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Bezeichnung")),
                (
                    "unit",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.PriceUnit.choices,
                        max_length=10,
                        verbose_name="Einheit",
                    ),
                ),
                ("net", models.DecimalField(decimal_places=6, max_digits=12, verbose_name="Netto")),
                ("included", models.BooleanField(default=False, verbose_name="Enthalten")),
                (
                    "register",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.RegisterName.choices,
                        max_length=2,
                        verbose_name="Zählwerk",
                    ),
                ),
                (
                    "meter",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                (
                    "equipment",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Equipment.choices,
                        max_length=15,
                        verbose_name="Ausstattung",
                    ),
                ),
                ("from_kwh", models.PositiveIntegerField(blank=True, null=True, verbose_name="Ab kWh/Jahr")),
                ("to_kwh", models.PositiveIntegerField(blank=True, null=True, verbose_name="Bis kWh/Jahr")),
                (
                    "above_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Über kW",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="prices",
                        to="tariffs.tariffversion",
                        verbose_name="Preisstand",
                    ),
                ),
            ],
            options={
                "verbose_name": "Preis",
                "verbose_name_plural": "Preise",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalPrice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Bezeichnung")),
                (
                    "unit",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.PriceUnit.choices,
                        max_length=10,
                        verbose_name="Einheit",
                    ),
                ),
                ("net", models.DecimalField(decimal_places=6, max_digits=12, verbose_name="Netto")),
                ("included", models.BooleanField(default=False, verbose_name="Enthalten")),
                (
                    "register",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.RegisterName.choices,
                        max_length=2,
                        verbose_name="Zählwerk",
                    ),
                ),
                (
                    "meter",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                (
                    "equipment",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Equipment.choices,
                        max_length=15,
                        verbose_name="Ausstattung",
                    ),
                ),
                ("from_kwh", models.PositiveIntegerField(blank=True, null=True, verbose_name="Ab kWh/Jahr")),
                ("to_kwh", models.PositiveIntegerField(blank=True, null=True, verbose_name="Bis kWh/Jahr")),
                (
                    "above_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Über kW",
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
                    "version",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariffversion",
                        verbose_name="Preisstand",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Preis",
                "verbose_name_plural": "historical Preise",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Terms",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.SlugField(max_length=40, unique=True, verbose_name="Kürzel")),
                (
                    "day_basis",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.DayBasis.choices,
                        default="actual",
                        max_length=6,
                        verbose_name="Tage je Jahr",
                    ),
                ),
                (
                    "installments",
                    models.PositiveSmallIntegerField(
                        choices=[(12, "12"), (11, "11 (keiner im Januar)")],
                        default=12,
                        verbose_name="Abschläge im Jahr",
                    ),
                ),
                (
                    "due_day",
                    models.PositiveSmallIntegerField(
                        default=15,
                        help_text="Tag des Monats, 1 bis 28.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="Abschlag fällig am",
                    ),
                ),
                ("default_interest", models.BooleanField(default=False, verbose_name="Verzugszinsen")),
            ],
            options={
                "verbose_name": "Bedingungen",
                "verbose_name_plural": "Bedingungen",
                "ordering": ["code"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("day_basis__in", ["actual", "365"])), name="terms_day_basis"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("installments__in", [11, 12])),
                        name="terms_installments",
                        violation_error_message="Es gibt 11 oder 12 Abschläge im Jahr.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("due_day__range", (1, 28))),
                        name="terms_due_day",
                        violation_error_message="Der Fälligkeitstag liegt zwischen 1 und 28.",
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="tariff",
            name="terms",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="tariffs",
                to="tariffs.terms",
                verbose_name="Bedingungen",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalTariff",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "first_term_months",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="0: keine.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Erstlaufzeit (Monate)",
                    ),
                ),
                (
                    "renewal_months",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="0: unbefristet.",
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Verlängerung (Monate)",
                    ),
                ),
                (
                    "notice_weeks",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Kündigungsfrist (Wochen)",
                    ),
                ),
                (
                    "notice_months",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Kündigungsfrist (Monate)",
                    ),
                ),
                (
                    "move_rule",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.rules.MoveRule.choices,
                        default="ends",
                        max_length=20,
                        verbose_name="Bei einem Umzug",
                    ),
                ),
                (
                    "move_notice_weeks",
                    models.PositiveIntegerField(
                        default=2,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Frist beim Umzug (Wochen)",
                    ),
                ),
                (
                    "calendar_year",
                    models.BooleanField(
                        default=False,
                        help_text="Sonst zwölf Monate nach Lieferbeginn.",
                        verbose_name="Abrechnung zum 31. Dezember",
                    ),
                ),
                (
                    "max_kwh",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000000)],
                        verbose_name="Höchstens kWh im Jahr",
                    ),
                ),
                (
                    "max_kw",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(99999)],
                        verbose_name="Höchstens kW",
                    ),
                ),
                (
                    "over_limit_weeks",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Zum Monatsende. Leer: kein solches Recht.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Kündigung über den Grenzen (Wochen)",
                    ),
                ),
                (
                    "low_voltage_only",
                    models.BooleanField(default=False, verbose_name="Nur Niederspannung oder Niederdruck"),
                ),
                ("online_only", models.BooleanField(default=False, verbose_name="Nur mit Post per E-Mail")),
                (
                    "max_lead_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Lieferbeginn höchstens (Monate voraus)",
                    ),
                ),
                (
                    "credit_check",
                    models.BooleanField(default=False, verbose_name="Bonitätsprüfung vor der Annahme"),
                ),
                ("no_debts", models.BooleanField(default=False, verbose_name="Nur ohne Zahlungsrückstände")),
                (
                    "needs_interruptible",
                    models.BooleanField(
                        default=False,
                        help_text="Sonst gilt die Grundversorgung.",
                        verbose_name="Nur mit unterbrechbarer Versorgung",
                    ),
                ),
                (
                    "guarantee_months",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Preisgarantie (Monate ab Lieferbeginn)",
                    ),
                ),
                (
                    "guarantee_excepts_levies",
                    models.BooleanField(
                        default=False, verbose_name="Steuern und Umlagen sind davon ausgenommen"
                    ),
                ),
                (
                    "reprice_after_months",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Liegt er weiter voraus, schützt die Garantie bis dahin nicht.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Neue Preise vor Lieferbeginn ab (Monate)",
                    ),
                ),
                (
                    "change_weeks",
                    models.PositiveIntegerField(
                        default=6,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Ankündigung (Wochen)",
                    ),
                ),
                ("change_on_first", models.BooleanField(default=True, verbose_name="Nur zum Monatsersten")),
                ("change_by_letter", models.BooleanField(default=False, verbose_name="Immer per Brief")),
                (
                    "announce_levies",
                    models.BooleanField(
                        default=True,
                        help_text="Nur, wo sie zusätzlich berechnet werden.",
                        verbose_name="Steigende Umlagen ankündigen",
                    ),
                ),
                (
                    "review_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(120)],
                        verbose_name="Kosten prüfen alle (Monate)",
                    ),
                ),
                (
                    "reviewed_on",
                    models.DateField(blank=True, null=True, verbose_name="Kosten zuletzt geprüft am"),
                ),
                (
                    "terms_weeks",
                    models.PositiveIntegerField(
                        default=6,
                        validators=[django.core.validators.MaxValueValidator(52)],
                        verbose_name="Ankündigung (Wochen)",
                    ),
                ),
                ("terms_on_first", models.BooleanField(default=True, verbose_name="Nur zum Monatsersten")),
                (
                    "terms_by_silence",
                    models.BooleanField(
                        default=False,
                        help_text="Wer widerspricht, behält die alten Bedingungen.",
                        verbose_name="Schweigen gilt als Zustimmung",
                    ),
                ),
                (
                    "threat_with_reminder",
                    models.BooleanField(default=False, verbose_name="Androhung schon mit der Mahnung"),
                ),
                (
                    "threat_weeks",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(20)],
                        verbose_name="Wochen von der Androhung bis zur Sperre",
                    ),
                ),
                (
                    "cut_notice_workdays",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(30)],
                        verbose_name="Werktage von der Ankündigung bis zur Sperre",
                    ),
                ),
                (
                    "cut_minimum_eur",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(100000)],
                        verbose_name="Sperre ab (€)",
                    ),
                ),
                (
                    "cut_installments",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Sperre ab (Abschlägen)",
                    ),
                ),
                (
                    "cut_costs",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.rules.CutCosts.choices,
                        default="fee",
                        max_length=10,
                        verbose_name="Für Sperre und Entsperrung zahlt der Kunde",
                    ),
                ),
                (
                    "informs_welfare",
                    models.BooleanField(
                        default=False,
                        help_text="Nur Grundversorgung.",
                        verbose_name="Sozialhilfeträger auch ohne Einwilligung informieren",
                    ),
                ),
                (
                    "plan_max_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(60)],
                        verbose_name="Ratenplan höchstens (Monate)",
                    ),
                ),
                (
                    "prepayment_max_months",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[django.core.validators.MaxValueValidator(12)],
                        verbose_name="Vorauszahlung für höchstens (Monate)",
                    ),
                ),
                (
                    "prepayment_ends_months",
                    models.PositiveIntegerField(
                        default=12,
                        validators=[django.core.validators.MaxValueValidator(36)],
                        verbose_name="Vorauszahlung endet nach pünktlichen (Monaten)",
                    ),
                ),
                (
                    "termination_after_days",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leer: bei wiederholtem Verzug.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Kündigung bei Verzug von mehr als (Tagen)",
                    ),
                ),
                ("code", models.SlugField(max_length=40, verbose_name="Kürzel")),
                ("name", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Name")),
                (
                    "commodity",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Commodity.choices,
                        max_length=12,
                        verbose_name="Sparte",
                    ),
                ),
                (
                    "supply",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Supply.choices,
                        max_length=12,
                        verbose_name="Vertragsart",
                    ),
                ),
                (
                    "weighting",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Weighting.choices,
                        default="linear",
                        max_length=12,
                        verbose_name="Gewichtung",
                    ),
                ),
                (
                    "levies",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.LevyMode.choices,
                        default="included",
                        max_length=10,
                        verbose_name="Steuern und Umlagen",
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
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="Bedingungen",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Tarif",
                "verbose_name_plural": "historical Tarife",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFee",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.tariffs.models.terms.FeeKind.choices,
                        max_length=30,
                        verbose_name="Anlass",
                    ),
                ),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "net",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Netto (€)"
                    ),
                ),
                ("vat", models.BooleanField(verbose_name="Mit Umsatzsteuer")),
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
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="Bedingungen",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Pauschale",
                "verbose_name_plural": "historical Pauschalen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Fee",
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
                        choices=zaehlwerk.tariffs.models.terms.FeeKind.choices,
                        max_length=30,
                        verbose_name="Anlass",
                    ),
                ),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "net",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Netto (€)"
                    ),
                ),
                ("vat", models.BooleanField(verbose_name="Mit Umsatzsteuer")),
                (
                    "terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fees",
                        to="tariffs.terms",
                        verbose_name="Bedingungen",
                    ),
                ),
            ],
            options={
                "verbose_name": "Pauschale",
                "verbose_name_plural": "Pauschalen",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Origin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("country", zaehlwerk.core.fields.LineField(max_length=60, verbose_name="Staat")),
                (
                    "percent",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("0"),
                        max_digits=5,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="Anteil (%)",
                    ),
                ),
                (
                    "mix",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="origins",
                        to="tariffs.fuelmix",
                    ),
                ),
            ],
            options={
                "verbose_name": "Herkunftsland",
                "verbose_name_plural": "Herkunftsländer",
                "ordering": ["-percent", "country"],
                "constraints": [models.UniqueConstraint(fields=("mix", "country"), name="origin_once")],
            },
        ),
        migrations.AddConstraint(
            model_name="fuelmix",
            constraint=models.CheckConstraint(
                condition=models.Q(("scope__in", ["product", "residual", "supplier", "germany"])),
                name="fuel_mix_scope",
            ),
        ),
        migrations.AddConstraint(
            model_name="fuelmix",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("scope", "product"), ("tariff__isnull", False)),
                    models.Q(models.Q(("scope", "product"), _negated=True), ("tariff", None)),
                    _connector="OR",
                ),
                name="fuel_mix_product",
                violation_error_message="Ein Tarif gehört zum Produktmix, und nur dorthin.",
            ),
        ),
        migrations.AddConstraint(
            model_name="fuelmix",
            constraint=models.UniqueConstraint(fields=("year", "tariff"), name="fuel_mix_product_once"),
        ),
        migrations.AddConstraint(
            model_name="fuelmix",
            constraint=models.UniqueConstraint(
                condition=models.Q(("tariff", None)),
                fields=("year", "scope"),
                name="fuel_mix_once",
                violation_error_message="Diesen Mix gibt es für das Jahr schon.",
            ),
        ),
        migrations.AddConstraint(
            model_name="bonus",
            constraint=models.UniqueConstraint(fields=("tariff", "name"), name="bonus_once"),
        ),
        migrations.AddConstraint(
            model_name="bonus",
            constraint=models.CheckConstraint(
                condition=models.Q(("days__gt", 0), ("gross__gt", 0), ("months__gt", 0)),
                name="bonus_positive",
                violation_error_message="Betrag und Fristen sind größer als 0.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffversion",
            constraint=models.UniqueConstraint(fields=("tariff", "valid_from"), name="tariff_version_once"),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(("unit__in", ["ct/kWh", "EUR/a", "EUR/kW/a"])), name="price_unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(("register__in", ["ET", "HT", "NT", ""])), name="price_register"
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__in", ["konventionell", "modern", "iMSys", ""])),
                name="price_meter",
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(("equipment__in", ["Wandler", "Schaltgerät", "Steuerbar", ""])),
                name="price_equipment",
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("from_kwh", None),
                    ("to_kwh", None),
                    ("to_kwh__gte", models.F("from_kwh")),
                    _connector="OR",
                ),
                name="price_band",
                violation_error_message="Die Obergrenze des Verbrauchs liegt unter der Untergrenze.",
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.CheckConstraint(
                condition=models.Q(("above_kw", None), ("unit", "EUR/kW/a"), _connector="OR"),
                name="price_above_kw",
                violation_error_message="Eine kW-Schwelle gibt es nur bei Preisen je kW.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("commodity__in", ["electricity", "gas"])), name="tariff_commodity"
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("supply__in", ["basic", "special", "substitute"])), name="tariff_supply"
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("weighting__in", ["linear", "h25", "g25", "degree-days"])),
                name="tariff_weighting",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("levies__in", ["included", "on_top"])), name="tariff_levies"
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("notice_weeks", 0), ("notice_months", 0), _connector="OR"),
                name="tariff_one_notice",
                violation_error_message="Bitte die Kündigungsfrist in Wochen oder in Monaten angeben und das andere Feld auf 0 setzen.",
            ),
        ),
        migrations.AddConstraint(
            model_name="fee",
            constraint=models.UniqueConstraint(fields=("terms", "kind"), name="fee_once"),
        ),
        migrations.AddConstraint(
            model_name="fee",
            constraint=models.CheckConstraint(
                condition=models.Q(("net__gte", 0)),
                name="fee_not_negative",
                violation_error_message="Eine Pauschale ist nie negativ.",
            ),
        ),
    ]
