import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.documents.models.letters


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0003_parties"),
        ("core", "0005_adjustment_limit"),
        ("documents", "0004_removable_letters"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="TextBlock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "title",
                    zaehlwerk.core.fields.LineField(max_length=100, unique=True, verbose_name="Bezeichnung"),
                ),
                ("text", models.TextField(max_length=5000, verbose_name="Text")),
            ],
            options={
                "verbose_name": "Textbaustein",
                "verbose_name_plural": "Textbausteine",
                "ordering": ["title"],
            },
        ),
        migrations.AlterModelOptions(
            name="document",
            options={
                "permissions": [("send_series", "Darf Serienbriefe senden")],
                "verbose_name": "Schreiben",
                "verbose_name_plural": "Schreiben",
            },
        ),
        migrations.CreateModel(
            name="FiledDocument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Eingang")),
                ("title", zaehlwerk.core.fields.LineField(max_length=120, verbose_name="Bezeichnung")),
                ("file", models.FileField(max_length=200, upload_to="", verbose_name="Datei")),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filed",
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
                "verbose_name": "Abgelegtes Dokument",
                "verbose_name_plural": "Abgelegte Dokumente",
            },
        ),
        migrations.CreateModel(
            name="HistoricalLetterWording",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.documents.models.letters.LetterKind.choices,
                        db_index=True,
                        max_length=30,
                        verbose_name="Art",
                    ),
                ),
                ("opening", models.CharField(blank=True, max_length=500, verbose_name="Einleitung")),
                ("closing", models.CharField(blank=True, max_length=500, verbose_name="Schlusswort")),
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
                    "supplier",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        default=1,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Brieftext",
                "verbose_name_plural": "historical Brieftexte",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTextBlock",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "title",
                    zaehlwerk.core.fields.LineField(
                        db_index=True, max_length=100, verbose_name="Bezeichnung"
                    ),
                ),
                ("text", models.TextField(max_length=5000, verbose_name="Text")),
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
                "verbose_name": "historical Textbaustein",
                "verbose_name_plural": "historical Textbausteine",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LetterWording",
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
                        choices=zaehlwerk.documents.models.letters.LetterKind.choices,
                        max_length=30,
                        unique=True,
                        verbose_name="Art",
                    ),
                ),
                ("opening", models.CharField(blank=True, max_length=500, verbose_name="Einleitung")),
                ("closing", models.CharField(blank=True, max_length=500, verbose_name="Schlusswort")),
                (
                    "supplier",
                    models.ForeignKey(
                        default=1,
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="wordings",
                        to="core.supplier",
                    ),
                ),
            ],
            options={
                "verbose_name": "Brieftext",
                "verbose_name_plural": "Brieftexte",
            },
        ),
    ]
