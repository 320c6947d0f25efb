import django.db.models.deletion
import djmoney.models.fields
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.guards
import zaehlwerk.payments.models
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("ledger", "0001_initial"),
        ("mandates", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignment",
                        to="ledger.entry",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BankLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(db_index=True, verbose_name="Buchungstag")),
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
                ("name", models.CharField(blank=True, max_length=140, verbose_name="Name")),
                ("iban", models.CharField(blank=True, db_index=True, max_length=34, verbose_name="IBAN")),
                ("purpose", models.CharField(blank=True, max_length=500, verbose_name="Verwendungszweck")),
                ("text", models.CharField(blank=True, max_length=140, verbose_name="Buchungstext")),
                (
                    "end_to_end_id",
                    models.CharField(blank=True, max_length=35, verbose_name="Ende-zu-Ende-Referenz"),
                ),
                (
                    "mandate_reference",
                    models.CharField(blank=True, max_length=35, verbose_name="Mandatsreferenz"),
                ),
                ("batch_id", models.CharField(blank=True, max_length=35, verbose_name="Sammlerreferenz")),
                (
                    "batch_size",
                    models.PositiveIntegerField(default=0, verbose_name="Posten der Sammelbuchung"),
                ),
                (
                    "batch_total",
                    models.DecimalField(
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        verbose_name="Teil einer Sammelbuchung über",
                    ),
                ),
                ("is_return", models.BooleanField(default=False, verbose_name="Rückgabe")),
                ("return_reason", models.CharField(blank=True, max_length=10, verbose_name="Rückgabegrund")),
                ("is_reversal", models.BooleanField(default=False, verbose_name="Storno der Bank")),
                (
                    "charges",
                    models.DecimalField(
                        decimal_places=2, default=0, max_digits=12, verbose_name="Enthaltene Entgelte"
                    ),
                ),
                ("seen_in", models.JSONField(default=dict, editable=False)),
                (
                    "state",
                    models.CharField(
                        choices=zaehlwerk.payments.models.LineState.choices,
                        default="open",
                        max_length=10,
                        verbose_name="Stand",
                    ),
                ),
                ("remark", models.CharField(blank=True, max_length=200, verbose_name="Hinweis")),
                (
                    "entries",
                    models.ManyToManyField(
                        related_name="bank_lines", through="payments.Assignment", to="ledger.entry"
                    ),
                ),
            ],
            options={
                "verbose_name": "Bankumsatz",
                "verbose_name_plural": "Bankumsätze",
            },
        ),
        migrations.AddField(
            model_name="assignment",
            name="line",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="assignments",
                to="payments.bankline",
            ),
        ),
        migrations.CreateModel(
            name="Batch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=zaehlwerk.payments.models.Direction.choices, max_length=10, verbose_name="Art"
                    ),
                ),
                ("date", models.DateField(verbose_name="Ausführung am")),
                ("count", models.PositiveIntegerField(verbose_name="Anzahl")),
                (
                    "total_currency",
                    djmoney.models.fields.CurrencyField(
                        choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
                    ),
                ),
                (
                    "total",
                    zaehlwerk.core.fields.EuroField(decimal_places=2, max_digits=12, verbose_name="Summe"),
                ),
                ("reference", models.CharField(db_index=True, max_length=35, verbose_name="Sammlerreferenz")),
                ("file", models.FileField(max_length=200, upload_to="", verbose_name="Datei")),
                ("released_on", models.DateField(verbose_name="Freigegeben am")),
                (
                    "downloaded_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="Zuerst abgerufen"),
                ),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="Zurückgenommen am")),
                (
                    "released_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Freigegeben von",
                    ),
                ),
            ],
            options={
                "verbose_name": "SEPA-Datei",
                "verbose_name_plural": "SEPA-Dateien",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="bankline",
            name="sepa_batch",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="payments.batch",
            ),
        ),
        migrations.CreateModel(
            name="Instruction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        choices=zaehlwerk.payments.models.Direction.choices, max_length=10, verbose_name="Art"
                    ),
                ),
                (
                    "progress",
                    models.CharField(
                        choices=zaehlwerk.payments.models.Progress.choices,
                        default="proposed",
                        max_length=10,
                        verbose_name="Stand",
                    ),
                ),
                ("date", models.DateField(verbose_name="Ausführung am")),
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
                ("name", models.CharField(max_length=201, verbose_name="Kontoinhaber")),
                ("iban", models.CharField(max_length=34, verbose_name="IBAN")),
                ("purpose", models.CharField(max_length=140, verbose_name="Verwendungszweck")),
                (
                    "end_to_end_id",
                    models.CharField(
                        blank=True, db_index=True, max_length=35, verbose_name="Ende-zu-Ende-Referenz"
                    ),
                ),
                ("booked_on", models.DateField(null=True, verbose_name="Im Kontoauszug am")),
                ("return_reason", models.CharField(blank=True, max_length=10, verbose_name="Rückgabegrund")),
                (
                    "batch",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="payments.batch",
                        verbose_name="SEPA-Datei",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instructions",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruction",
                        to="ledger.entry",
                        verbose_name="Buchung",
                    ),
                ),
                (
                    "mandate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="mandates.mandate",
                        verbose_name="Mandat",
                    ),
                ),
                (
                    "sends_back",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="payments.bankline",
                    ),
                ),
            ],
            options={
                "verbose_name": "Zahlungsauftrag",
                "verbose_name_plural": "Zahlungsaufträge",
            },
        ),
        migrations.CreateModel(
            name="Collected",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12)),
                ("under_way", models.BooleanField(default=True)),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ledger.entry"
                    ),
                ),
                (
                    "instruction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="payments.instruction",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Approval",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iban", models.CharField(max_length=34, verbose_name="IBAN")),
                ("holder", models.CharField(blank=True, max_length=201, verbose_name="Kontoinhaber")),
                (
                    "amount",
                    models.DecimalField(
                        decimal_places=2, max_digits=12, null=True, verbose_name="Betrag (€)"
                    ),
                ),
                ("asked_on", models.DateField(verbose_name="Seit")),
                ("confirmed", models.BooleanField(null=True, verbose_name="Bestätigt")),
                ("used", models.BooleanField(default=False, editable=False)),
                (
                    "asked_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Veranlasst von",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="approvals",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Entschieden von",
                    ),
                ),
            ],
            options={
                "verbose_name": "Bestätigung",
                "verbose_name_plural": "Bestätigungen",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("asked_by", models.F("decided_by")), ("confirmed", True), _negated=True
                        ),
                        name="approval_second_person",
                        violation_error_message="Bestätigen muss eine zweite Person.",
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="bankline",
            index=models.Index(condition=models.Q(("state", "open")), fields=["date"], name="bank_line_open"),
        ),
        migrations.AddConstraint(
            model_name="bankline",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "date",
                    "total",
                    "total_currency",
                    "text",
                    "batch_id",
                    "batch_size",
                    "batch_total",
                    "is_return",
                    "return_reason",
                    "is_reversal",
                    "charges",
                ),
                name="bank_line_append_only",
                once=(),
                personal=("name", "iban", "purpose", "end_to_end_id", "mandate_reference"),
            ),
        ),
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(
                condition=models.Q(("progress", "proposed")),
                fields=["direction", "date"],
                name="instruction_proposed",
            ),
        ),
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(
                condition=models.Q(("progress", "released")),
                fields=["direction", "date"],
                name="instruction_released",
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("total__gt", 0)),
                name="instruction_positive",
                violation_error_message="Ein Auftrag lautet auf einen Betrag über 0.",
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("batch", None), ("progress", "proposed")),
                    models.Q(models.Q(("progress", "proposed"), _negated=True), ("batch__isnull", False)),
                    _connector="OR",
                ),
                name="instruction_released_in_batch",
                violation_error_message="Nur ein freigegebener Auftrag steht in einer Datei.",
            ),
        ),
        migrations.AddConstraint(
            model_name="collected",
            constraint=models.UniqueConstraint(
                condition=models.Q(("under_way", True)), fields=("entry",), name="collected_once_at_a_time"
            ),
        ),
    ]
