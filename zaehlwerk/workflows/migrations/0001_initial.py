import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.workflows.models
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("text", models.TextField()),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("date", "text"), name="alert_once")],
            },
        ),
        migrations.CreateModel(
            name="Erasure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Gelöscht am")),
                ("extent", models.TextField(verbose_name="Umfang")),
                (
                    "customer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="erasure",
                        to="customers.customer",
                        verbose_name="Kunde",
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
                "verbose_name": "Löschung",
                "verbose_name_plural": "Löschungen",
            },
        ),
        migrations.CreateModel(
            name="Report",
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
                        choices=zaehlwerk.workflows.models.ReportKind.choices,
                        max_length=10,
                        verbose_name="Art",
                    ),
                ),
                ("day", models.DateField(verbose_name="Stichtag")),
                ("arguments", models.JSONField(default=list)),
                ("to_do", models.PositiveIntegerField(default=0)),
                ("done", models.PositiveIntegerField(default=0)),
                ("moved_at", models.DateTimeField(auto_now_add=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("tables", models.JSONField(default=list)),
                ("error", models.TextField(blank=True)),
                (
                    "ordered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "Bericht",
                "verbose_name_plural": "Berichte",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Stichtag")),
                ("steps", models.JSONField(verbose_name="Schritte")),
                ("jobs_left", models.JSONField(editable=False)),
                (
                    "chunks_planned",
                    models.PositiveIntegerField(
                        default=0, editable=False, verbose_name="Pakete der laufenden Aufgabe"
                    ),
                ),
                ("started_at", models.DateTimeField(auto_now_add=True, verbose_name="Beginn")),
                ("moved_at", models.DateTimeField(auto_now=True, verbose_name="Letzter Fortschritt")),
                ("finished_at", models.DateTimeField(blank=True, null=True, verbose_name="Ende")),
                ("counts", models.JSONField(default=dict, editable=False)),
                ("error", models.TextField(blank=True, verbose_name="Abbruch")),
                (
                    "started_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Gestartet von",
                    ),
                ),
            ],
            options={
                "verbose_name": "Nachtlauf",
                "verbose_name_plural": "Nachtläufe",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(max_length=30)),
                ("ids", models.JSONField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="chunks", to="workflows.run"
                    ),
                ),
            ],
        ),
    ]
