import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.math
import djmoney.models.fields
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.billing.models.corrections
import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.core.vocabulary
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ReadingWatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seen", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Bill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.CharField(max_length=20, unique=True, verbose_name="Rechnungsnummer")),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.core.vocabulary.BillKind.choices, max_length=15, verbose_name="Art"
                    ),
                ),
                (
                    "is_valid",
                    models.BooleanField(
                        default=True,
                        help_text="Nein bei stornierten Rechnungen und bei Stornos.",
                        verbose_name="Gilt",
                    ),
                ),
                ("date", models.DateField(db_index=True, verbose_name="Rechnungsdatum")),
                ("start", models.DateField(verbose_name="Von")),
                ("end", models.DateField(verbose_name="Bis")),
                ("kwh", models.BigIntegerField(verbose_name="Verbrauch (kWh)")),
                ("annual_kwh", models.BigIntegerField(verbose_name="Jahresverbrauch (kWh)")),
                ("estimated", models.BooleanField(verbose_name="Geschätzt")),
                (
                    "net_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "net",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Netto"),
                ),
                (
                    "vat_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "vat",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Umsatzsteuer"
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
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Brutto"),
                ),
                (
                    "demanded_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "demanded",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Geforderte Abschläge"
                    ),
                ),
                (
                    "paid_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "paid",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Gezahlte Abschläge"
                    ),
                ),
                ("carry", models.JSONField(editable=False)),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bills",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bill",
                        to="documents.document",
                        verbose_name="Schreiben",
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bill",
                        to="ledger.entry",
                        verbose_name="Buchung",
                    ),
                ),
            ],
            options={
                "verbose_name": "Rechnung",
                "verbose_name_plural": "Rechnungen",
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.CharField(max_length=300, verbose_name="Grund")),
                (
                    "traceable",
                    models.BooleanField(
                        verbose_name="Der Fehler lässt sich über den letzten Ablesezeitraum hinaus feststellen"
                    ),
                ),
                ("automatic", models.BooleanField(default=False, verbose_name="Vom Nachtlauf vorgeschlagen")),
                ("proposed_on", models.DateField(verbose_name="Vorgeschlagen am")),
                (
                    "proposed_by",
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
                "verbose_name": "Korrektur",
                "verbose_name_plural": "Korrekturen",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="CorrectionItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=zaehlwerk.billing.models.corrections.ItemState.choices,
                        default="new",
                        max_length=10,
                        verbose_name="Stand",
                    ),
                ),
                ("problem", models.TextField(blank=True, verbose_name="Hinweis")),
                ("old_kwh", models.BigIntegerField(null=True, verbose_name="kWh bisher")),
                ("new_kwh", models.BigIntegerField(null=True, verbose_name="kWh neu")),
                (
                    "old_gross",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, null=True, verbose_name="Betrag bisher"
                    ),
                ),
                (
                    "new_gross",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, null=True, verbose_name="Betrag neu"
                    ),
                ),
                (
                    "bill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.bill",
                        verbose_name="Ab Rechnung",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "correction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="items",
                        to="billing.correction",
                        verbose_name="Korrektur",
                    ),
                ),
            ],
            options={
                "verbose_name": "Korrektur eines Vertrags",
                "verbose_name_plural": "Korrekturen je Vertrag",
            },
        ),
        migrations.CreateModel(
            name="InstallmentPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Festgesetzt am")),
                (
                    "installment_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "installment",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Abschlag (€)"
                    ),
                ),
                ("per_year", models.PositiveSmallIntegerField(verbose_name="Abschläge im Jahr")),
                ("first_due", models.DateField(verbose_name="Erstmals fällig")),
                ("next_due", models.DateField(db_index=True, verbose_name="Nächste Sollstellung")),
                ("replaced_from", models.DateField(blank=True, null=True, verbose_name="Abgelöst ab")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="plans",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Mitgeteilt mit",
                    ),
                ),
            ],
            options={
                "verbose_name": "Abschlagsplan",
                "verbose_name_plural": "Abschlagspläne",
            },
        ),
        migrations.CreateModel(
            name="ReadingRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("period_end", models.DateField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reading_requests",
                        to="contracts.contract",
                    ),
                ),
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="documents.document"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Takeover",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Übernommen am")),
                ("unbilled_from", models.DateField(verbose_name="Erster eigener Abrechnungstag")),
                (
                    "paid_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "paid",
                    zaehlwerk.core.fields.EuroField(
                        decimal_places=2, max_digits=12, verbose_name="Gezahlte Abschläge im Altsystem"
                    ),
                ),
                ("digest", models.CharField(editable=False, max_length=64)),
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="takeover",
                        to="contracts.contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "Übernahme",
                "verbose_name_plural": "Übernahme",
            },
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "number",
                    "contract",
                    "kind",
                    "date",
                    "start",
                    "end",
                    "kwh",
                    "annual_kwh",
                    "estimated",
                    "net",
                    "net_currency",
                    "vat",
                    "vat_currency",
                    "gross",
                    "gross_currency",
                    "demanded",
                    "demanded_currency",
                    "paid",
                    "paid_currency",
                    "carry",
                    "document",
                    "entry",
                ),
                name="bill_append_only",
                once=(),
                personal=(),
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=zaehlwerk.core.guards.NoOverlap(
                end="end",
                name="bill_each_day_once",
                only_if="is_valid",
                owner="contract",
                start="start",
                touching=False,
                violation_error_message="Diese Tage sind schon abgerechnet.",
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gte", models.F("start"))),
                name="bill_order",
                violation_error_message="Der Zeitraum endet vor seinem Beginn.",
            ),
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "gross",
                        django.db.models.functions.math.Round(
                            django.db.models.expressions.CombinedExpression(
                                models.F("net"), "+", models.F("vat")
                            ),
                            2,
                        ),
                    )
                ),
                name="bill_adds_up",
                violation_error_message="Brutto ist Netto plus Steuer.",
            ),
        ),
        migrations.AddIndex(
            model_name="correctionitem",
            index=models.Index(
                condition=models.Q(("state__in", ["done", "dropped"]), _negated=True),
                fields=["state"],
                name="correction_pending",
            ),
        ),
        migrations.AddConstraint(
            model_name="installmentplan",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "contract",
                    "date",
                    "installment",
                    "installment_currency",
                    "per_year",
                    "first_due",
                    "notice",
                ),
                name="plan_append_only",
                once=(),
                personal=(),
            ),
        ),
        migrations.AddConstraint(
            model_name="installmentplan",
            constraint=models.CheckConstraint(
                condition=models.Q(("installment__gte", 0)),
                name="plan_not_negative",
                violation_error_message="Ein Abschlag ist nie negativ.",
            ),
        ),
        migrations.AddConstraint(
            model_name="installmentplan",
            constraint=models.UniqueConstraint(
                condition=models.Q(("replaced_from", None)), fields=("contract",), name="plan_one_current"
            ),
        ),
        migrations.AddConstraint(
            model_name="readingrequest",
            constraint=models.UniqueConstraint(
                fields=("contract", "period_end"), name="reading_request_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="takeover",
            constraint=models.CheckConstraint(
                condition=models.Q(("paid__gte", 0)),
                name="takeover_paid",
                violation_error_message="Gezahlte Abschläge sind nie negativ.",
            ),
        ),
    ]
