import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.math
import djmoney.models.fields
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.core.vocabulary


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
        ("ledger", "0001_initial"),
    ]

    operations = [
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
                "constraints": [
                    zaehlwerk.core.guards.AppendOnly(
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
                    ),
                    zaehlwerk.core.guards.NoOverlap(
                        end="end",
                        name="bill_each_day_once",
                        owner="contract",
                        start="start",
                        touching=False,
                        violation_error_message="Diese Tage sind schon abgerechnet.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("end__gte", models.F("start"))),
                        name="bill_order",
                        violation_error_message="Der Zeitraum endet vor seinem Beginn.",
                    ),
                    models.CheckConstraint(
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
                ],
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
                "constraints": [
                    zaehlwerk.core.guards.AppendOnly(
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
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("installment__gte", 0)),
                        name="plan_not_negative",
                        violation_error_message="Ein Abschlag ist nie negativ.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("replaced_from", None)),
                        fields=("contract",),
                        name="plan_one_current",
                    ),
                ],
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("contract", "period_end"), name="reading_request_once")
                ],
            },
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
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("paid__gte", 0)),
                        name="takeover_paid",
                        violation_error_message="Gezahlte Abschläge sind nie negativ.",
                    )
                ],
            },
        ),
    ]
