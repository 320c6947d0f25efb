from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.search_keys
import zaehlwerk.core.validators
import zaehlwerk.core.vocabulary
import zaehlwerk.customers.identifiers
import zaehlwerk.customers.models
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="MeteringOperator",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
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
            ],
            options={
                "verbose_name": "Messstellenbetreiber",
                "verbose_name_plural": "Messstellenbetreiber",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Customer",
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
                        verbose_name="Kundennummer",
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
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Name oder Firma")),
                (
                    "register_entry",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Registergericht und -nummer"
                    ),
                ),
                (
                    "vat_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        max_length=20,
                        validators=[zaehlwerk.customers.identifiers.validate_vat_id],
                        verbose_name="USt-IdNr.",
                    ),
                ),
                (
                    "leitweg_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        help_text="Für öffentliche Auftraggeber. Mit ihr wird jede Rechnung eine XRechnung.",
                        max_length=46,
                        validators=[zaehlwerk.customers.identifiers.validate_leitweg_id],
                        verbose_name="Leitweg-ID",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(blank=True, max_length=40, verbose_name="Telefon")),
                (
                    "addition",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Zum Beispiel „c/o“ oder eine Abteilung.",
                        max_length=80,
                        verbose_name="Zusatz",
                    ),
                ),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=100, verbose_name="Straße"),
                ),
                (
                    "house_number",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=20, verbose_name="Hausnummer"),
                ),
                (
                    "postcode",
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
                ("city", zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Ort")),
                (
                    "search_key",
                    zaehlwerk.core.search_keys.SearchKey(
                        "number",
                        "first_name",
                        "name",
                        "email",
                        "street",
                        "house_number",
                        "postcode",
                        "city",
                        default="",
                        editable=False,
                    ),
                ),
            ],
            options={
                "verbose_name": "Kunde",
                "verbose_name_plural": "Kunden",
                "ordering": ["number"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("salutation__in", ["Frau", "Herr", "Firma", ""])),
                        name="customer_salutation",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("city", ""), ("postcode", ""), ("street", "")),
                            models.Q(
                                ("street", ""), ("postcode", ""), ("city", ""), _connector="OR", _negated=True
                            ),
                            _connector="OR",
                        ),
                        name="customer_whole_address",
                        violation_error_message="Eine Rechnungsanschrift braucht Straße, PLZ und Ort.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalConsent",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=zaehlwerk.customers.models.Purpose.choices,
                        max_length=30,
                        verbose_name="Zweck",
                    ),
                ),
                (
                    "given_on",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Erteilt am"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerrufen am",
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
            ],
            options={
                "verbose_name": "historical Einwilligung",
                "verbose_name_plural": "historical Einwilligungen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCustomer",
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
                        verbose_name="Kundennummer",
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
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Name oder Firma")),
                (
                    "register_entry",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=120, verbose_name="Registergericht und -nummer"
                    ),
                ),
                (
                    "vat_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        max_length=20,
                        validators=[zaehlwerk.customers.identifiers.validate_vat_id],
                        verbose_name="USt-IdNr.",
                    ),
                ),
                (
                    "leitweg_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        help_text="Für öffentliche Auftraggeber. Mit ihr wird jede Rechnung eine XRechnung.",
                        max_length=46,
                        validators=[zaehlwerk.customers.identifiers.validate_leitweg_id],
                        verbose_name="Leitweg-ID",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-Mail")),
                ("phone", zaehlwerk.core.fields.LineField(blank=True, max_length=40, verbose_name="Telefon")),
                (
                    "addition",
                    zaehlwerk.core.fields.LineField(
                        blank=True,
                        help_text="Zum Beispiel „c/o“ oder eine Abteilung.",
                        max_length=80,
                        verbose_name="Zusatz",
                    ),
                ),
                (
                    "street",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=100, verbose_name="Straße"),
                ),
                (
                    "house_number",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=20, verbose_name="Hausnummer"),
                ),
                (
                    "postcode",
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
                ("city", zaehlwerk.core.fields.LineField(blank=True, max_length=80, verbose_name="Ort")),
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
                "verbose_name": "historical Kunde",
                "verbose_name_plural": "historical Kunden",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMeteringOperator",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Firma")),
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
                "verbose_name": "historical Messstellenbetreiber",
                "verbose_name_plural": "historical Messstellenbetreiber",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSupplyPoint",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "malo_id",
                    zaehlwerk.core.fields.LineField(
                        db_index=True,
                        max_length=11,
                        validators=[zaehlwerk.core.validators.validate_malo_id],
                        verbose_name="MaLo-ID",
                    ),
                ),
                (
                    "melo_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        db_index=True,
                        help_text="Die Messlokation, unter der Messwerte gemeldet werden.",
                        max_length=33,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}[0-9]{11}[A-Z0-9]{20}\\Z",
                                "Eine MeLo-ID hat 33 Stellen: DE, elf Ziffern und 20 weitere Zeichen.",
                            )
                        ],
                        verbose_name="MeLo-ID",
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
                    "state",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Land.choices,
                        help_text="Leer: das des Versorgers.",
                        max_length=2,
                        verbose_name="Bundesland",
                    ),
                ),
                (
                    "state_number",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=7,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.5")),
                            django.core.validators.MaxValueValidator(Decimal("9")),
                        ],
                        verbose_name="Zustandszahl",
                    ),
                ),
                (
                    "calorific_district",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=60, verbose_name="Brennwertbezirk"
                    ),
                ),
                (
                    "capacity_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Leistung (kW)",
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
                        help_text="Leer: der beim Versorger hinterlegte.",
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
                (
                    "metering_operator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Leer: der Netzbetreiber.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.meteringoperator",
                        verbose_name="Messstellenbetreiber",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Verbrauchsstelle",
                "verbose_name_plural": "historical Verbrauchsstellen",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Consent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=zaehlwerk.customers.models.Purpose.choices,
                        max_length=30,
                        verbose_name="Zweck",
                    ),
                ),
                (
                    "given_on",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Erteilt am"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerrufen am",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="consents",
                        to="customers.customer",
                        verbose_name="Kunde",
                    ),
                ),
            ],
            options={
                "verbose_name": "Einwilligung",
                "verbose_name_plural": "Einwilligungen",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "purpose__in",
                                [
                                    "email_delivery",
                                    "advertising_email",
                                    "advertising_phone",
                                    "advertising_post",
                                ],
                            )
                        ),
                        name="consent_purpose",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("revoked_on", None), ("revoked_on__gte", models.F("given_on")), _connector="OR"
                        ),
                        name="consent_order",
                        violation_error_message="Der Widerruf kann nicht vor der Einwilligung liegen.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SupplyPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "malo_id",
                    zaehlwerk.core.fields.LineField(
                        max_length=11,
                        unique=True,
                        validators=[zaehlwerk.core.validators.validate_malo_id],
                        verbose_name="MaLo-ID",
                    ),
                ),
                (
                    "melo_id",
                    zaehlwerk.core.fields.CompactField(
                        blank=True,
                        db_index=True,
                        help_text="Die Messlokation, unter der Messwerte gemeldet werden.",
                        max_length=33,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z]{2}[0-9]{11}[A-Z0-9]{20}\\Z",
                                "Eine MeLo-ID hat 33 Stellen: DE, elf Ziffern und 20 weitere Zeichen.",
                            )
                        ],
                        verbose_name="MeLo-ID",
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
                    "search_key",
                    zaehlwerk.core.search_keys.SearchKey(
                        "malo_id",
                        "melo_id",
                        "street",
                        "house_number",
                        "postcode",
                        "city",
                        default="",
                        editable=False,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.core.vocabulary.Land.choices,
                        help_text="Leer: das des Versorgers.",
                        max_length=2,
                        verbose_name="Bundesland",
                    ),
                ),
                (
                    "state_number",
                    models.DecimalField(
                        blank=True,
                        decimal_places=6,
                        max_digits=7,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.5")),
                            django.core.validators.MaxValueValidator(Decimal("9")),
                        ],
                        verbose_name="Zustandszahl",
                    ),
                ),
                (
                    "calorific_district",
                    zaehlwerk.core.fields.LineField(
                        blank=True, max_length=60, verbose_name="Brennwertbezirk"
                    ),
                ),
                (
                    "capacity_kw",
                    models.DecimalField(
                        blank=True,
                        decimal_places=3,
                        max_digits=8,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Leistung (kW)",
                    ),
                ),
                (
                    "grid_operator",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leer: der beim Versorger hinterlegte.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="core.gridoperator",
                        verbose_name="Netzbetreiber",
                    ),
                ),
                (
                    "metering_operator",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leer: der Netzbetreiber.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="customers.meteringoperator",
                        verbose_name="Messstellenbetreiber",
                    ),
                ),
            ],
            options={
                "verbose_name": "Verbrauchsstelle",
                "verbose_name_plural": "Verbrauchsstellen",
                "ordering": ["malo_id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("commodity__in", ["electricity", "gas"])),
                        name="supply_point_commodity",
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
                                    "",
                                ],
                            )
                        ),
                        name="supply_point_state",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("melo_id", ""), _negated=True),
                        fields=("melo_id",),
                        name="supply_point_melo_once",
                        violation_error_message="Diese MeLo-ID gehört schon zu einer anderen Verbrauchsstelle.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("malo_id__regex", "^[1-9][0-9]{10}$")),
                        name="supply_point_malo_shape",
                        violation_error_message="Eine MaLo-ID hat elf Ziffern und beginnt nicht mit 0.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("commodity", "gas"),
                            models.Q(("calorific_district", ""), ("state_number", None)),
                            _connector="OR",
                        ),
                        name="supply_point_gas_only",
                        violation_error_message="Zustandszahl und Brennwertbezirk gibt es nur bei Gas.",
                    ),
                ],
            },
        ),
    ]
