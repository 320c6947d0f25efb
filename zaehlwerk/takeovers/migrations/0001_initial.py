import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.takeovers.models.accounts
import zaehlwerk.takeovers.models.loads


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0002_terms_from_another_system"),
        ("ledger", "0003_taken_over_entries"),
        ("tariffs", "0004_concession_fee"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ColumnName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("table", models.CharField(max_length=20, verbose_name="Tabelle")),
                ("theirs", zaehlwerk.core.fields.LineField(max_length=200, verbose_name="Im Altsystem")),
                (
                    "ours",
                    models.CharField(
                        blank=True,
                        help_text="Leer: wird übergangen.",
                        max_length=60,
                        verbose_name="In Zählwerk",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zugeordnete Spalte",
                "verbose_name_plural": "Zugeordnete Spalten",
                "ordering": ["table", "theirs"],
                "constraints": [models.UniqueConstraint(fields=("table", "theirs"), name="column_name_once")],
            },
        ),
        migrations.CreateModel(
            name="Load",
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
                        choices=zaehlwerk.takeovers.models.loads.LoadKind.choices,
                        max_length=15,
                        verbose_name="Inhalt",
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="Datei")),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("day", models.DateField(verbose_name="Tag der Übernahme")),
                ("summary", models.CharField(max_length=200, verbose_name="Ergebnis")),
                ("loaded_at", models.DateTimeField(auto_now_add=True, verbose_name="Geladen")),
                ("taken_back_on", models.DateField(null=True, verbose_name="Zurückgenommen am")),
                (
                    "loaded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Von",
                    ),
                ),
                (
                    "taken_back_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "Geladene Datei",
                "verbose_name_plural": "Geladene Dateien",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OldPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(editable=False, max_length=64)),
                (
                    "arrangement",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="old_plan",
                        to="ledger.arrangement",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="old_plans",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="plans",
                        to="takeovers.load",
                    ),
                ),
            ],
            options={
                "verbose_name": "Ratenplan aus dem Altsystem",
                "verbose_name_plural": "Ratenpläne aus dem Altsystem",
            },
        ),
        migrations.CreateModel(
            name="TariffCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "theirs",
                    zaehlwerk.core.fields.LineField(max_length=200, unique=True, verbose_name="Im Altsystem"),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="old_codes",
                        to="tariffs.tariff",
                        verbose_name="Tarif",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zugeordnetes Tarifkürzel",
                "verbose_name_plural": "Zugeordnete Tarifkürzel",
                "ordering": ["theirs"],
            },
        ),
        migrations.CreateModel(
            name="OldBill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Nummer")),
                ("date", models.DateField(null=True, verbose_name="Rechnungsdatum")),
                ("start", models.DateField(verbose_name="Von")),
                ("end", models.DateField(verbose_name="Bis")),
                ("kwh", models.PositiveIntegerField(verbose_name="Verbrauch (kWh)")),
                ("gross", models.DecimalField(decimal_places=2, max_digits=12, verbose_name="Brutto (€)")),
                ("file", models.FileField(blank=True, max_length=200, upload_to="", verbose_name="Datei")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="old_bills",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bills",
                        to="takeovers.load",
                    ),
                ),
            ],
            options={
                "verbose_name": "Rechnung aus dem Altsystem",
                "verbose_name_plural": "Rechnungen aus dem Altsystem",
                "ordering": ["end"],
                "constraints": [
                    models.UniqueConstraint(fields=("contract", "number"), name="old_bill_once"),
                    models.CheckConstraint(
                        condition=models.Q(("end__gte", models.F("start"))),
                        name="old_bill_order",
                        violation_error_message="Der Zeitraum endet vor seinem Beginn.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="OldItem",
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
                        choices=zaehlwerk.takeovers.models.accounts.OldKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("reference", zaehlwerk.core.fields.LineField(max_length=40, verbose_name="Beleg")),
                ("issued_on", models.DateField(null=True, verbose_name="Datum")),
                ("due_date", models.DateField(verbose_name="Fällig")),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12, verbose_name="Betrag (€)")),
                (
                    "vat_rate",
                    models.DecimalField(
                        decimal_places=5, max_digits=7, null=True, verbose_name="USt.-Satz (%)"
                    ),
                ),
                ("text", models.CharField(blank=True, max_length=400, verbose_name="Text")),
                (
                    "disputed",
                    models.DecimalField(
                        decimal_places=2, default=0, max_digits=12, verbose_name="Bestritten (€)"
                    ),
                ),
                ("reminded_on", models.DateField(null=True, verbose_name="Gemahnt am")),
                ("digest", models.CharField(editable=False, max_length=64)),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="old_items",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="old_item",
                        to="ledger.entry",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="takeovers.load",
                    ),
                ),
            ],
            options={
                "verbose_name": "Posten aus dem Altsystem",
                "verbose_name_plural": "Posten aus dem Altsystem",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("amount__gte", models.F("disputed")), ("disputed__gte", 0)),
                        name="old_item_amounts",
                        violation_error_message="Bestritten ist höchstens der Betrag, und keiner von beiden ist negativ.",
                    )
                ],
            },
        ),
    ]
