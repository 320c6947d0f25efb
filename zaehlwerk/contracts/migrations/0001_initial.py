from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import djmoney.models.fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.contracts.models.contract
import zaehlwerk.contracts.models.life
import zaehlwerk.contracts.models.order
import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.core.search_keys
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary
import zaehlwerk.customers.models
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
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
                ("search_key", zaehlwerk.core.search_keys.SearchKey("number", default="", editable=False)),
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
                ("priced_at", models.DateField(default=django.utils.timezone.localdate, editable=False)),
                (
                    "term_from",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Laufzeit ab",
                    ),
                ),
                (
                    "withdrawal_until",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerruflich bis",
                    ),
                ),
                (
                    "end_reason",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.contracts.models.contract.EndReason.choices,
                        editable=False,
                        max_length=15,
                        verbose_name="Beendet durch",
                    ),
                ),
                (
                    "notice_received_on",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Kündigung eingegangen am",
                    ),
                ),
                ("forwarding", models.JSONField(editable=False, null=True)),
                (
                    "prepays_since",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Vorauszahlung seit",
                    ),
                ),
                (
                    "read_by_supplier",
                    models.BooleanField(
                        default=False,
                        help_text="Dann lesen wir kostenlos ab (§ 40a EnWG).",
                        verbose_name="Selbstablesung abgelehnt",
                    ),
                ),
                (
                    "informed_quarterly",
                    models.BooleanField(default=False, verbose_name="Abrechnungsinformation vierteljährlich"),
                ),
                ("informed_on", models.DateField(default=django.utils.timezone.localdate, editable=False)),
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
                (
                    "terms",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="tariffs.terms",
                        verbose_name="Abweichende Bedingungen",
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
            name="Concern",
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
                        choices=zaehlwerk.contracts.models.life.ConcernKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("opened_on", models.DateField(verbose_name="Eingang")),
                ("due_on", models.DateField(verbose_name="Frist")),
                ("text", models.TextField(verbose_name="Worum geht es?")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="Erledigt am")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="concerns",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Anliegen",
                "verbose_name_plural": "Anliegen",
                "ordering": ["due_on"],
            },
        ),
        migrations.CreateModel(
            name="BonusClaim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80, verbose_name="Bezeichnung")),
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
                ("earned_on", models.DateField(verbose_name="Verdient am")),
                ("granted_for", models.DateField(null=True, verbose_name="Gewährt zum")),
                ("forfeited", models.BooleanField(default=False, verbose_name="Entfallen")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bonuses",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zugesagter Bonus",
                "verbose_name_plural": "Zugesagte Boni",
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
                ("priced_at", models.DateField(default=django.utils.timezone.localdate, editable=False)),
                (
                    "term_from",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Laufzeit ab",
                    ),
                ),
                (
                    "withdrawal_until",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerruflich bis",
                    ),
                ),
                (
                    "end_reason",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.contracts.models.contract.EndReason.choices,
                        editable=False,
                        max_length=15,
                        verbose_name="Beendet durch",
                    ),
                ),
                (
                    "notice_received_on",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Kündigung eingegangen am",
                    ),
                ),
                ("forwarding", models.JSONField(editable=False, null=True)),
                (
                    "prepays_since",
                    models.DateField(
                        editable=False,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Vorauszahlung seit",
                    ),
                ),
                (
                    "read_by_supplier",
                    models.BooleanField(
                        default=False,
                        help_text="Dann lesen wir kostenlos ab (§ 40a EnWG).",
                        verbose_name="Selbstablesung abgelehnt",
                    ),
                ),
                (
                    "informed_quarterly",
                    models.BooleanField(default=False, verbose_name="Abrechnungsinformation vierteljährlich"),
                ),
                ("informed_on", models.DateField(default=django.utils.timezone.localdate, editable=False)),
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
                (
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="Abweichende Bedingungen",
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
        migrations.CreateModel(
            name="HistoricalOrder",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.contracts.models.order.OrderKind.choices,
                        max_length=12,
                        verbose_name="Anlass",
                    ),
                ),
                (
                    "received_on",
                    models.DateField(
                        default=django.utils.timezone.localdate,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Eingang",
                    ),
                ),
                (
                    "wished_start",
                    models.DateField(
                        blank=True,
                        help_text="Leer: zum nächstmöglichen Tag.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Lieferbeginn",
                    ),
                ),
                (
                    "at_a_distance",
                    models.BooleanField(
                        default=True,
                        help_text="Dann haben Verbraucher ein Widerrufsrecht.",
                        verbose_name="Nicht im Kundenzentrum erteilt",
                    ),
                ),
                (
                    "early_start",
                    models.BooleanField(
                        default=False,
                        verbose_name="Lieferung soll ausdrücklich in der Widerrufsfrist beginnen",
                    ),
                ),
                (
                    "salutation",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.customers.models.Salutation.choices,
                        max_length=5,
                        verbose_name="Anrede",
                    ),
                ),
                (
                    "first_name",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Vorname"),
                ),
                (
                    "name",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Name oder Firma"
                    ),
                ),
                (
                    "register_entry",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Registergericht und -nummer"
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(blank=True, max_length=40, verbose_name="Telefon")),
                (
                    "billing_street",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=100, verbose_name="Straße"),
                ),
                (
                    "billing_house_number",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=20, verbose_name="Hausnummer"),
                ),
                (
                    "billing_postcode",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{5}\\Z", "Eine Postleitzahl hat fünf Ziffern."
                            )
                        ],
                        verbose_name="PLZ",
                    ),
                ),
                (
                    "billing_city",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Ort"),
                ),
                ("street", zaehlwerk.core.fields.LineField(max_length=100, verbose_name="Straße")),
                ("house_number", zaehlwerk.core.fields.LineField(max_length=20, verbose_name="Hausnummer")),
                (
                    "postcode",
                    zaehlwerk.core.fields.LineField(
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{5}\\Z", "Eine Postleitzahl hat fünf Ziffern."
                            )
                        ],
                        verbose_name="PLZ",
                    ),
                ),
                ("city", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Ort")),
                (
                    "malo_id",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Spätestens zur Annahme nötig.",
                        max_length=11,
                        validators=[zaehlwerk.core.validators.validate_malo_id],
                        verbose_name="MaLo-ID",
                    ),
                ),
                (
                    "low_voltage",
                    models.BooleanField(default=True, verbose_name="Niederspannung oder Niederdruck"),
                ),
                (
                    "interruptible",
                    models.BooleanField(
                        default=False, verbose_name="Vertrag über unterbrechbare Versorgung liegt vor"
                    ),
                ),
                (
                    "gas_use",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.contracts.models.order.GasUse.choices,
                        max_length=10,
                        verbose_name="Bedarfsart (Gas)",
                    ),
                ),
                (
                    "capacity_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Leistung (kW)",
                    ),
                ),
                (
                    "state_number",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=7,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.5"))],
                        verbose_name="Zustandszahl (Gas)",
                    ),
                ),
                (
                    "calorific_district",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=60, verbose_name="Brennwertbezirk (Gas)"
                    ),
                ),
                ("meter_number", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Zählernummer")),
                (
                    "meter_kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        default="konventionell",
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                ("two_registers", models.BooleanField(default=False, verbose_name="Zählwerke HT und NT")),
                (
                    "reading",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        help_text="Kann nachgereicht werden.",
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Stand bei Lieferbeginn (ET oder HT)",
                    ),
                ),
                (
                    "low_reading",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Stand NT",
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
                    "wished_installment_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3, null=True
                    ),
                ),
                (
                    "wished_installment",
                    zaehlwerk.core.fields.EuroField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="Gewünschter Abschlag (€)",
                    ),
                ),
                (
                    "previous_supplier",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Bisheriger Lieferant"
                    ),
                ),
                (
                    "power_of_attorney",
                    models.BooleanField(default=False, verbose_name="Vollmacht zur Kündigung dort"),
                ),
                (
                    "iban",
                    zaehlwerk.core.fields.IbanField(
                        blank=True,
                        help_text="Mit ihr ist das Lastschriftmandat erteilt.",
                        max_length=34,
                        verbose_name="IBAN",
                    ),
                ),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
                (
                    "email_delivery",
                    models.BooleanField(default=False, verbose_name="Rechnungen und Briefe per E-Mail"),
                ),
                ("advertising_email", models.BooleanField(default=False, verbose_name="Werbung per E-Mail")),
                ("advertising_phone", models.BooleanField(default=False, verbose_name="Werbung per Telefon")),
                ("advertising_post", models.BooleanField(default=False, verbose_name="Werbung per Post")),
                ("declined_on", models.DateField(editable=False, null=True, verbose_name="Abgelehnt am")),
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
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Dann bleiben Name und Kontakt darunter leer.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="Bekannter Kunde",
                    ),
                ),
                (
                    "grid_operator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.gridoperator",
                        verbose_name="Anderer Netzbetreiber",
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
                "verbose_name": "historical Auftrag",
                "verbose_name_plural": "historical Aufträge",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Datum")),
                ("text", models.TextField(verbose_name="Text")),
                ("pinned", models.BooleanField(default=False, verbose_name="Angeheftet")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notes",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Von",
                    ),
                ),
            ],
            options={
                "verbose_name": "Notiz",
                "verbose_name_plural": "Notizen",
            },
        ),
        migrations.CreateModel(
            name="Order",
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
                        choices=zaehlwerk.contracts.models.order.OrderKind.choices,
                        max_length=12,
                        verbose_name="Anlass",
                    ),
                ),
                (
                    "received_on",
                    models.DateField(
                        default=django.utils.timezone.localdate,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Eingang",
                    ),
                ),
                (
                    "wished_start",
                    models.DateField(
                        blank=True,
                        help_text="Leer: zum nächstmöglichen Tag.",
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Lieferbeginn",
                    ),
                ),
                (
                    "at_a_distance",
                    models.BooleanField(
                        default=True,
                        help_text="Dann haben Verbraucher ein Widerrufsrecht.",
                        verbose_name="Nicht im Kundenzentrum erteilt",
                    ),
                ),
                (
                    "early_start",
                    models.BooleanField(
                        default=False,
                        verbose_name="Lieferung soll ausdrücklich in der Widerrufsfrist beginnen",
                    ),
                ),
                (
                    "salutation",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.customers.models.Salutation.choices,
                        max_length=5,
                        verbose_name="Anrede",
                    ),
                ),
                (
                    "first_name",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Vorname"),
                ),
                (
                    "name",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Name oder Firma"
                    ),
                ),
                (
                    "register_entry",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Registergericht und -nummer"
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(blank=True, max_length=40, verbose_name="Telefon")),
                (
                    "billing_street",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=100, verbose_name="Straße"),
                ),
                (
                    "billing_house_number",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=20, verbose_name="Hausnummer"),
                ),
                (
                    "billing_postcode",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{5}\\Z", "Eine Postleitzahl hat fünf Ziffern."
                            )
                        ],
                        verbose_name="PLZ",
                    ),
                ),
                (
                    "billing_city",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Ort"),
                ),
                ("street", zaehlwerk.core.fields.LineField(max_length=100, verbose_name="Straße")),
                ("house_number", zaehlwerk.core.fields.LineField(max_length=20, verbose_name="Hausnummer")),
                (
                    "postcode",
                    zaehlwerk.core.fields.LineField(
                        max_length=5,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{5}\\Z", "Eine Postleitzahl hat fünf Ziffern."
                            )
                        ],
                        verbose_name="PLZ",
                    ),
                ),
                ("city", zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Ort")),
                (
                    "malo_id",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Spätestens zur Annahme nötig.",
                        max_length=11,
                        validators=[zaehlwerk.core.validators.validate_malo_id],
                        verbose_name="MaLo-ID",
                    ),
                ),
                (
                    "low_voltage",
                    models.BooleanField(default=True, verbose_name="Niederspannung oder Niederdruck"),
                ),
                (
                    "interruptible",
                    models.BooleanField(
                        default=False, verbose_name="Vertrag über unterbrechbare Versorgung liegt vor"
                    ),
                ),
                (
                    "gas_use",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.contracts.models.order.GasUse.choices,
                        max_length=10,
                        verbose_name="Bedarfsart (Gas)",
                    ),
                ),
                (
                    "capacity_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Leistung (kW)",
                    ),
                ),
                (
                    "state_number",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=7,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0.5"))],
                        verbose_name="Zustandszahl (Gas)",
                    ),
                ),
                (
                    "calorific_district",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=60, verbose_name="Brennwertbezirk (Gas)"
                    ),
                ),
                ("meter_number", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Zählernummer")),
                (
                    "meter_kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.MeterKind.choices,
                        default="konventionell",
                        max_length=15,
                        verbose_name="Messart",
                    ),
                ),
                ("two_registers", models.BooleanField(default=False, verbose_name="Zählwerke HT und NT")),
                (
                    "reading",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        help_text="Kann nachgereicht werden.",
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Stand bei Lieferbeginn (ET oder HT)",
                    ),
                ),
                (
                    "low_reading",
                    models.DecimalField(
                        blank=True,
                        decimal_places=4,
                        max_digits=14,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Stand NT",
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
                    "wished_installment_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3, null=True
                    ),
                ),
                (
                    "wished_installment",
                    zaehlwerk.core.fields.EuroField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="Gewünschter Abschlag (€)",
                    ),
                ),
                (
                    "previous_supplier",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Bisheriger Lieferant"
                    ),
                ),
                (
                    "power_of_attorney",
                    models.BooleanField(default=False, verbose_name="Vollmacht zur Kündigung dort"),
                ),
                (
                    "iban",
                    zaehlwerk.core.fields.IbanField(
                        blank=True,
                        help_text="Mit ihr ist das Lastschriftmandat erteilt.",
                        max_length=34,
                        verbose_name="IBAN",
                    ),
                ),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
                (
                    "email_delivery",
                    models.BooleanField(default=False, verbose_name="Rechnungen und Briefe per E-Mail"),
                ),
                ("advertising_email", models.BooleanField(default=False, verbose_name="Werbung per E-Mail")),
                ("advertising_phone", models.BooleanField(default=False, verbose_name="Werbung per Telefon")),
                ("advertising_post", models.BooleanField(default=False, verbose_name="Werbung per Post")),
                ("declined_on", models.DateField(editable=False, null=True, verbose_name="Abgelehnt am")),
                (
                    "contract",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Dann bleiben Name und Kontakt darunter leer.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="customers.customer",
                        verbose_name="Bekannter Kunde",
                    ),
                ),
                (
                    "grid_operator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.gridoperator",
                        verbose_name="Anderer Netzbetreiber",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Auftrag",
                "verbose_name_plural": "Aufträge",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="TariffChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("agreed_on", models.DateField(verbose_name="Vereinbart am")),
                ("day", models.DateField(verbose_name="Gilt ab")),
                ("old_priced_at", models.DateField(editable=False)),
                ("priced_at", models.DateField(editable=False)),
                ("is_applied", models.BooleanField(default=False, verbose_name="Vollzogen")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tariff_changes",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "old_tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tariffs.tariff"
                    ),
                ),
                (
                    "old_terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="tariffs.terms"
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes_to",
                        to="tariffs.tariff",
                        verbose_name="Neuer Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Tarifwechsel",
                "verbose_name_plural": "Tarifwechsel",
                "ordering": ["day"],
            },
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
                    ("supply_end", None),
                    ("supply_end__gte", models.F("supply_start")),
                    models.Q(
                        models.Q(("end_reason", ""), _negated=True),
                        ("billed_until", models.F("supply_end")),
                        ("billed_until__isnull", False),
                        ("supply_end__lt", models.F("supply_start")),
                    ),
                    _connector="OR",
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
                    models.Q(
                        models.Q(("end_reason", ""), _negated=True),
                        ("billed_until", models.F("supply_end")),
                        ("billed_until__isnull", False),
                        ("supply_end__lt", models.F("supply_start")),
                    ),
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
                only_if="",
                owner="supply_point",
                start="supply_start",
                touching=False,
                violation_error_message="In dieser Zeit läuft an der Verbrauchsstelle schon ein anderer Vertrag.",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("wished_installment__lt", 0), _negated=True),
                name="order_installment",
                violation_error_message="Ein Abschlag ist nie negativ.",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariffchange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_applied", False)),
                fields=("contract",),
                name="tariff_change_one_ahead",
            ),
        ),
    ]
