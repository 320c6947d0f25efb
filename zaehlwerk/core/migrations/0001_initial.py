from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import djmoney.models.fields
import djmoney.money
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.branding
import zaehlwerk.core.fields
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ErasureGate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="NumberRange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("prefix", models.CharField(max_length=10, unique=True)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
            options={
                "verbose_name": "Nummernkreis",
                "verbose_name_plural": "Nummernkreise",
            },
        ),
        migrations.CreateModel(
            name="GridOperator",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Straße und Hausnummer"),
                ),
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
                    "register_court",
                    zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Registergericht"),
                ),
                (
                    "register_number",
                    zaehlwerk.core.fields.LineField(max_length=30, verbose_name="Registernummer"),
                ),
                (
                    "code",
                    zaehlwerk.core.fields.LineField(
                        max_length=13,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{13}\\Z", "Eine Codenummer hat 13 Ziffern."
                            )
                        ],
                        verbose_name="Codenummer",
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="Leer: Sie gehen per Post und verlieren Tage.",
                        max_length=254,
                        verbose_name="E-Mail für Sperraufträge",
                    ),
                ),
                (
                    "cut_cost_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "cut_cost",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("0"), "EUR"),
                        max_digits=12,
                        verbose_name="Eine Sperre kostet netto (€)",
                    ),
                ),
                (
                    "restore_cost_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "restore_cost",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("0"), "EUR"),
                        max_digits=12,
                        verbose_name="Eine Entsperrung kostet netto (€)",
                    ),
                ),
            ],
            options={
                "verbose_name": "Netzbetreiber",
                "verbose_name_plural": "Netzbetreiber",
                "ordering": ["name"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("cut_cost__gte", 0), ("restore_cost__gte", 0)),
                        name="operator_costs",
                        violation_error_message="Kosten sind nie negativ.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalGridOperator",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Straße und Hausnummer"),
                ),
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
                    "register_court",
                    zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Registergericht"),
                ),
                (
                    "register_number",
                    zaehlwerk.core.fields.LineField(max_length=30, verbose_name="Registernummer"),
                ),
                (
                    "code",
                    zaehlwerk.core.fields.LineField(
                        db_index=True,
                        max_length=13,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{13}\\Z", "Eine Codenummer hat 13 Ziffern."
                            )
                        ],
                        verbose_name="Codenummer",
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="Leer: Sie gehen per Post und verlieren Tage.",
                        max_length=254,
                        verbose_name="E-Mail für Sperraufträge",
                    ),
                ),
                (
                    "cut_cost_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "cut_cost",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("0"), "EUR"),
                        max_digits=12,
                        verbose_name="Eine Sperre kostet netto (€)",
                    ),
                ),
                (
                    "restore_cost_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "restore_cost",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("0"), "EUR"),
                        max_digits=12,
                        verbose_name="Eine Entsperrung kostet netto (€)",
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
                "verbose_name": "historical Netzbetreiber",
                "verbose_name_plural": "historical Netzbetreiber",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupplier",
            fields=[
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Straße und Hausnummer"),
                ),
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
                    "register_court",
                    zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Registergericht"),
                ),
                (
                    "register_number",
                    zaehlwerk.core.fields.LineField(max_length=30, verbose_name="Registernummer"),
                ),
                ("id", models.SmallIntegerField(db_index=True, default=1, editable=False)),
                (
                    "state",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Land.choices,
                        help_text="Bestimmt die Feiertage.",
                        max_length=2,
                        verbose_name="Bundesland",
                    ),
                ),
                ("vat_id", zaehlwerk.core.fields.CompactField(max_length=20, verbose_name="USt-IdNr.")),
                ("email", models.EmailField(max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Telefon")),
                ("website", models.URLField(verbose_name="Internetseite")),
                ("iban", zaehlwerk.core.fields.IbanField(max_length=34, verbose_name="IBAN")),
                (
                    "creditor_id",
                    zaehlwerk.core.fields.CompactField(
                        max_length=35,
                        validators=[zaehlwerk.core.validators.validate_creditor_id],
                        verbose_name="Gläubiger-ID",
                    ),
                ),
                (
                    "postal_days",
                    models.PositiveSmallIntegerField(
                        default=4,
                        help_text="Werktage vom Versand bis zum angenommenen Zugang.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="Postlaufzeit",
                    ),
                ),
                (
                    "vat_method",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.VatMethod.choices,
                        default="slices",
                        max_length=20,
                        verbose_name="Umsatzsteuer bei Satzwechsel",
                    ),
                ),
                (
                    "second_person_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "second_person_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("1000"), "EUR"),
                        max_digits=12,
                        verbose_name="Auszahlung mit zweiter Person ab (€)",
                    ),
                ),
                (
                    "social_welfare",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Sozialhilfeträger"
                    ),
                ),
                (
                    "debt_advice",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Schuldnerberatung"
                    ),
                ),
                (
                    "min_factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0.25"),
                        help_text="Jahresverbrauch geteilt durch den erwarteten.",
                        max_digits=6,
                        verbose_name="Verbrauch mindestens",
                    ),
                ),
                (
                    "max_factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("2"),
                        max_digits=6,
                        verbose_name="Verbrauch höchstens",
                    ),
                ),
                (
                    "max_balance_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "max_balance_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("2000"), "EUR"),
                        max_digits=12,
                        verbose_name="Nachzahlung oder Guthaben höchstens (€)",
                    ),
                ),
                (
                    "grace_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Karenztage",
                    ),
                ),
                (
                    "minimum_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "minimum_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("5"), "EUR"),
                        max_digits=12,
                        verbose_name="Mahnen ab (€)",
                    ),
                ),
                (
                    "deadline_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Zahlungsfrist der Mahnung (Tage)",
                    ),
                ),
                (
                    "interval_days",
                    models.PositiveSmallIntegerField(
                        default=28,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Mindestabstand der Mahnungen (Tage)",
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Rechnungen acht, Bücher zehn Jahre (§ 147 AO).",
                        validators=[
                            django.core.validators.MinValueValidator(8),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="Aufbewahrung (Jahre)",
                    ),
                ),
                (
                    "portal_url",
                    models.URLField(
                        blank=True,
                        help_text="Für Links und QR-Codes in Briefen. Leer: die Internetseite.",
                        verbose_name="Adresse des Portals",
                    ),
                ),
                (
                    "logo",
                    models.TextField(
                        blank=True,
                        help_text="PNG, JPEG oder WebP bis 500 KB. Ohne Logo steht dort die Firma.",
                        max_length=100,
                        validators=[
                            django.core.validators.FileExtensionValidator(["png", "jpg", "jpeg", "webp"]),
                            zaehlwerk.core.branding.validate_logo,
                        ],
                        verbose_name="Logo",
                    ),
                ),
                (
                    "colour",
                    models.CharField(
                        default="#0b5563",
                        help_text="Für Schrift und Schaltflächen wird sie so weit abgedunkelt, dass alles lesbar bleibt.",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9a-fA-F]{6}\\Z", "Bitte die Farbe wie #0b5563 schreiben."
                            )
                        ],
                        verbose_name="Hausfarbe",
                    ),
                ),
                (
                    "installment_below",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Unter dem, was der Verbrauch voraussichtlich kostet. Weniger wird ein Anliegen.",
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="Abschlag selbst senken bis (%)",
                    ),
                ),
                (
                    "installment_above",
                    models.PositiveSmallIntegerField(
                        default=100,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Abschlag selbst erhöhen bis (%)",
                    ),
                ),
                (
                    "terms_url",
                    models.URLField(
                        blank=True,
                        help_text="Die Bestellseite verweist darauf.",
                        verbose_name="Vertragsbedingungen",
                    ),
                ),
                (
                    "representatives",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Vertreten durch"
                    ),
                ),
                (
                    "regulator",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Aufsichtsbehörde"
                    ),
                ),
                (
                    "privacy_officer",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Datenschutzbeauftragte Stelle"
                    ),
                ),
                (
                    "privacy_authority",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Datenschutzaufsicht"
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
                    "grid_operator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Gilt für jede Verbrauchsstelle ohne eigenen, auch als Messstellenbetreiber.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.gridoperator",
                        verbose_name="Netzbetreiber",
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
                "verbose_name": "historical Versorger",
                "verbose_name_plural": "historical Versorger",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Supplier",
            fields=[
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Straße und Hausnummer"),
                ),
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
                    "register_court",
                    zaehlwerk.core.fields.LineField(max_length=80, verbose_name="Registergericht"),
                ),
                (
                    "register_number",
                    zaehlwerk.core.fields.LineField(max_length=30, verbose_name="Registernummer"),
                ),
                (
                    "id",
                    models.SmallIntegerField(default=1, editable=False, primary_key=True, serialize=False),
                ),
                (
                    "state",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.Land.choices,
                        help_text="Bestimmt die Feiertage.",
                        max_length=2,
                        verbose_name="Bundesland",
                    ),
                ),
                ("vat_id", zaehlwerk.core.fields.CompactField(max_length=20, verbose_name="USt-IdNr.")),
                ("email", models.EmailField(max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Telefon")),
                ("website", models.URLField(verbose_name="Internetseite")),
                ("iban", zaehlwerk.core.fields.IbanField(max_length=34, verbose_name="IBAN")),
                (
                    "creditor_id",
                    zaehlwerk.core.fields.CompactField(
                        max_length=35,
                        validators=[zaehlwerk.core.validators.validate_creditor_id],
                        verbose_name="Gläubiger-ID",
                    ),
                ),
                (
                    "postal_days",
                    models.PositiveSmallIntegerField(
                        default=4,
                        help_text="Werktage vom Versand bis zum angenommenen Zugang.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="Postlaufzeit",
                    ),
                ),
                (
                    "vat_method",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.VatMethod.choices,
                        default="slices",
                        max_length=20,
                        verbose_name="Umsatzsteuer bei Satzwechsel",
                    ),
                ),
                (
                    "second_person_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "second_person_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("1000"), "EUR"),
                        max_digits=12,
                        verbose_name="Auszahlung mit zweiter Person ab (€)",
                    ),
                ),
                (
                    "social_welfare",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Sozialhilfeträger"
                    ),
                ),
                (
                    "debt_advice",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Schuldnerberatung"
                    ),
                ),
                (
                    "min_factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("0.25"),
                        help_text="Jahresverbrauch geteilt durch den erwarteten.",
                        max_digits=6,
                        verbose_name="Verbrauch mindestens",
                    ),
                ),
                (
                    "max_factor",
                    models.DecimalField(
                        decimal_places=3,
                        default=Decimal("2"),
                        max_digits=6,
                        verbose_name="Verbrauch höchstens",
                    ),
                ),
                (
                    "max_balance_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "max_balance_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("2000"), "EUR"),
                        max_digits=12,
                        verbose_name="Nachzahlung oder Guthaben höchstens (€)",
                    ),
                ),
                (
                    "grace_days",
                    models.PositiveSmallIntegerField(
                        default=7,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Karenztage",
                    ),
                ),
                (
                    "minimum_eur_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "minimum_eur",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2,
                        default=djmoney.money.Money(Decimal("5"), "EUR"),
                        max_digits=12,
                        verbose_name="Mahnen ab (€)",
                    ),
                ),
                (
                    "deadline_days",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Zahlungsfrist der Mahnung (Tage)",
                    ),
                ),
                (
                    "interval_days",
                    models.PositiveSmallIntegerField(
                        default=28,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="Mindestabstand der Mahnungen (Tage)",
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Rechnungen acht, Bücher zehn Jahre (§ 147 AO).",
                        validators=[
                            django.core.validators.MinValueValidator(8),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="Aufbewahrung (Jahre)",
                    ),
                ),
                (
                    "portal_url",
                    models.URLField(
                        blank=True,
                        help_text="Für Links und QR-Codes in Briefen. Leer: die Internetseite.",
                        verbose_name="Adresse des Portals",
                    ),
                ),
                (
                    "logo",
                    models.FileField(
                        blank=True,
                        help_text="PNG, JPEG oder WebP bis 500 KB. Ohne Logo steht dort die Firma.",
                        upload_to="logo",
                        validators=[
                            django.core.validators.FileExtensionValidator(["png", "jpg", "jpeg", "webp"]),
                            zaehlwerk.core.branding.validate_logo,
                        ],
                        verbose_name="Logo",
                    ),
                ),
                (
                    "colour",
                    models.CharField(
                        default="#0b5563",
                        help_text="Für Schrift und Schaltflächen wird sie so weit abgedunkelt, dass alles lesbar bleibt.",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9a-fA-F]{6}\\Z", "Bitte die Farbe wie #0b5563 schreiben."
                            )
                        ],
                        verbose_name="Hausfarbe",
                    ),
                ),
                (
                    "installment_below",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Unter dem, was der Verbrauch voraussichtlich kostet. Weniger wird ein Anliegen.",
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="Abschlag selbst senken bis (%)",
                    ),
                ),
                (
                    "installment_above",
                    models.PositiveSmallIntegerField(
                        default=100,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Abschlag selbst erhöhen bis (%)",
                    ),
                ),
                (
                    "terms_url",
                    models.URLField(
                        blank=True,
                        help_text="Die Bestellseite verweist darauf.",
                        verbose_name="Vertragsbedingungen",
                    ),
                ),
                (
                    "representatives",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Vertreten durch"
                    ),
                ),
                (
                    "regulator",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Aufsichtsbehörde"
                    ),
                ),
                (
                    "privacy_officer",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Datenschutzbeauftragte Stelle"
                    ),
                ),
                (
                    "privacy_authority",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=250, verbose_name="Datenschutzaufsicht"
                    ),
                ),
                (
                    "grid_operator",
                    models.ForeignKey(
                        help_text="Gilt für jede Verbrauchsstelle ohne eigenen, auch als Messstellenbetreiber.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.gridoperator",
                        verbose_name="Netzbetreiber",
                    ),
                ),
            ],
            options={
                "verbose_name": "Versorger",
                "verbose_name_plural": "Versorger",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("id", 1)),
                        name="supplier_only_one",
                        violation_error_message="Es gibt nur einen Versorger.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("min_factor__gte", 0), ("min_factor__lte", models.F("max_factor"))
                        ),
                        name="supplier_review_factors",
                        violation_error_message="Die untere Verbrauchsgrenze muss zwischen 0 und der oberen liegen.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_balance_eur__gte", 0), ("minimum_eur__gte", 0)),
                        name="supplier_amounts",
                        violation_error_message="Betragsgrenzen dürfen nicht negativ sein.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "state__in",
                                [
                                    "BW",
                                    "BY",
                                    "BE",
                                    "BB",
                                    "HB",
                                    "HH",
                                    "HE",
                                    "MV",
                                    "NI",
                                    "NW",
                                    "RP",
                                    "SL",
                                    "SN",
                                    "ST",
                                    "SH",
                                    "TH",
                                ],
                            )
                        ),
                        name="supplier_state",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("vat_method__in", ["slices", "closing-date"])),
                        name="supplier_vat_method",
                    ),
                ],
            },
        ),
    ]
