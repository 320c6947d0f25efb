import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.core.guards
import zaehlwerk.documents.models
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="PrintBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(unique=True, verbose_name="Versandtag")),
            ],
            options={
                "verbose_name": "Druckstapel",
                "verbose_name_plural": "Druckstapel",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="PrintFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.FileField(max_length=200, upload_to="", verbose_name="Datei")),
                ("letters", models.PositiveIntegerField(verbose_name="Briefe")),
                ("sheets", models.PositiveIntegerField(verbose_name="Blatt")),
                (
                    "downloaded_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="Zuerst abgerufen"),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="documents.printbatch",
                    ),
                ),
            ],
            options={
                "verbose_name": "Druckdatei",
                "verbose_name_plural": "Druckdateien",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("by_post", models.BooleanField(default=False, verbose_name="Nur per Brief")),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.documents.models.LetterKind.choices,
                        max_length=30,
                        verbose_name="Art",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="Betreff")),
                ("date", models.DateField(verbose_name="Datum")),
                (
                    "content",
                    models.JSONField(editable=False, encoder=zaehlwerk.documents.models.QuickEncoder),
                ),
                ("file", models.FileField(blank=True, max_length=200, upload_to="", verbose_name="Datei")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                (
                    "channel",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.documents.models.Channel.choices,
                        max_length=10,
                        verbose_name="Versandweg",
                    ),
                ),
                ("sent_to", models.EmailField(blank=True, max_length=254, verbose_name="Gesendet an")),
                ("sent_on", models.DateField(blank=True, null=True, verbose_name="Versandt am")),
                ("received_on", models.DateField(blank=True, null=True, verbose_name="Zugang angenommen am")),
                (
                    "withdrawn_on",
                    models.DateField(blank=True, null=True, verbose_name="Vor dem Versand zurückgezogen am"),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="contracts.order",
                        verbose_name="Auftrag",
                    ),
                ),
                (
                    "print_file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="documents.printfile",
                    ),
                ),
            ],
            options={
                "verbose_name": "Schreiben",
                "verbose_name_plural": "Schreiben",
                "indexes": [
                    models.Index(
                        condition=models.Q(("sent_on", None)), fields=["contract"], name="document_unsent"
                    )
                ],
                "constraints": [
                    zaehlwerk.core.guards.AppendOnly(
                        frozen=("contract", "kind", "title", "date", "by_post"),
                        name="document_append_only",
                        once=(
                            "file",
                            "sha256",
                            "channel",
                            "sent_to",
                            "sent_on",
                            "received_on",
                            "print_file",
                            "withdrawn_on",
                        ),
                        personal=("content", "order", "file", "sent_to"),
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("sent_on", None),
                            models.Q(models.Q(("sha256", ""), _negated=True), ("received_on__isnull", False)),
                            _connector="OR",
                        ),
                        name="document_sent_when_printed",
                        violation_error_message="Versandt wird nur, was gedruckt ist.",
                    ),
                ],
            },
        ),
    ]
