import django.db.models.deletion
import djmoney.models.fields
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.ledger.kinds
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Arrangement",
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
                        choices=zaehlwerk.ledger.kinds.ArrangementKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("agreed_on", models.DateField(verbose_name="Vereinbart am")),
                ("rates", models.JSONField(editable=False)),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="Beendet am")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="arrangements",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zahlungsvereinbarung",
                "verbose_name_plural": "Zahlungsvereinbarungen",
            },
        ),
        migrations.CreateModel(
            name="ClosedMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(unique=True, verbose_name="Monat")),
                ("file", models.FileField(max_length=200, upload_to="", verbose_name="Buchungsstapel")),
            ],
            options={
                "verbose_name": "Monatsabschluss",
                "verbose_name_plural": "Monatsabschlüsse",
                "ordering": ["-month"],
                "constraints": [
                    zaehlwerk.core.guards.AppendOnly(
                        frozen=("month", "file"), name="closed_month_append_only", once=(), personal=()
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Entry",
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
                        choices=zaehlwerk.ledger.kinds.EntryKind.choices, max_length=20, verbose_name="Art"
                    ),
                ),
                ("key", models.CharField(editable=False, max_length=100, unique=True)),
                ("date", models.DateField(verbose_name="Datum")),
                (
                    "booked_on",
                    models.DateField(
                        db_index=True,
                        help_text="Später, wenn der Monat schon abgeschlossen war.",
                        verbose_name="Gebucht zum",
                    ),
                ),
                ("text", models.CharField(blank=True, max_length=500, verbose_name="Text")),
                ("reference", models.CharField(blank=True, max_length=40, verbose_name="Beleg")),
                (
                    "total_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "total",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Betrag"),
                ),
                (
                    "open_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "open",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Offen"),
                ),
                (
                    "vat_rate",
                    models.DecimalField(
                        blank=True, decimal_places=5, max_digits=7, null=True, verbose_name="USt.-Satz (%)"
                    ),
                ),
                ("due_date", models.DateField(verbose_name="Fällig laut Schreiben")),
                (
                    "payable_on",
                    models.DateField(
                        blank=True,
                        help_text="Leer, solange die Zahlungsaufforderung nicht versandt ist.",
                        null=True,
                        verbose_name="Fällig",
                    ),
                ),
                ("refund_by", models.DateField(blank=True, null=True, verbose_name="Auszuzahlen bis")),
                ("taxes", models.JSONField(default=list, editable=False)),
                ("collecting", models.BooleanField(default=False, verbose_name="Lastschrift unterwegs")),
                (
                    "arrangement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="ledger.arrangement",
                        verbose_name="Vereinbarung",
                    ),
                ),
                (
                    "concedes",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="concessions",
                        to="ledger.entry",
                        verbose_name="Verzicht auf",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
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
                        verbose_name="Angefordert mit",
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversal",
                        to="ledger.entry",
                        verbose_name="Hebt auf",
                    ),
                ),
            ],
            options={
                "verbose_name": "Buchung",
                "verbose_name_plural": "Buchungen",
            },
        ),
        migrations.CreateModel(
            name="Clearing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(db_index=True, verbose_name="Datum")),
                (
                    "total_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "total",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Betrag"),
                ),
                (
                    "credit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="clears",
                        to="ledger.entry",
                        verbose_name="Ausgeglichen durch",
                    ),
                ),
                (
                    "debt",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cleared_by",
                        to="ledger.entry",
                        verbose_name="Forderung",
                    ),
                ),
            ],
            options={
                "verbose_name": "Ausgleich",
                "verbose_name_plural": "Ausgleiche",
            },
        ),
        migrations.CreateModel(
            name="Objection",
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
                        choices=zaehlwerk.ledger.kinds.ObjectionKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                (
                    "total_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "total",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Betrag"),
                ),
                ("raised_on", models.DateField(verbose_name="Erhoben am")),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="Erledigt am")),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="objections",
                        to="ledger.entry",
                        verbose_name="Posten",
                    ),
                ),
            ],
            options={
                "verbose_name": "Einwand",
                "verbose_name_plural": "Einwände",
            },
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("open", 0), _negated=True), fields=["contract"], name="entry_unsettled"
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("payable_on", None)), fields=["contract"], name="entry_without_clock"
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(("reference", ""), _negated=True),
                fields=["reference"],
                name="entry_reference",
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "contract",
                    "kind",
                    "key",
                    "date",
                    "reference",
                    "total",
                    "total_currency",
                    "open_currency",
                    "vat_rate",
                    "due_date",
                    "notice",
                    "booked_on",
                    "taxes",
                    "reverses",
                    "concedes",
                ),
                name="entry_append_only",
                once=("payable_on", "refund_by"),
                personal=("text",),
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("open__gte", 0), ("open__lte", models.F("total"))),
                    models.Q(("open__gte", models.F("total")), ("open__lte", 0)),
                    _connector="OR",
                ),
                name="entry_open_within_total",
                violation_error_message="Offen ist höchstens der gebuchte Betrag.",
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("payable_on", None), ("payable_on__gte", models.F("due_date")), _connector="OR"
                ),
                name="entry_never_due_sooner",
                violation_error_message="Nichts wird früher fällig als angekündigt.",
            ),
        ),
        migrations.AddConstraint(
            model_name="clearing",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=("debt", "credit", "date", "total", "total_currency"),
                name="clearing_append_only",
                once=(),
                personal=(),
            ),
        ),
        migrations.AddConstraint(
            model_name="clearing",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("total", 0), _negated=True),
                    models.Q(("debt", models.F("credit")), _negated=True),
                ),
                name="clearing_not_empty",
                violation_error_message="Ein Ausgleich verbindet zwei Buchungen.",
            ),
        ),
    ]
