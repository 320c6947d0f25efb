import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.selfservice.models.declarations
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("customers", "0001_initial"),
        ("documents", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CacheEntry",
            fields=[
                ("cache_key", models.CharField(max_length=255, primary_key=True, serialize=False)),
                ("value", models.TextField()),
                ("expires", models.DateTimeField(db_index=True)),
            ],
            options={
                "db_table": "cache",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Declaration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=zaehlwerk.selfservice.models.declarations.DeclarationKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("received_at", models.DateTimeField(verbose_name="Eingang")),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="Genannte Nummer")),
                (
                    "street",
                    models.CharField(blank=True, max_length=120, verbose_name="Straße und Hausnummer"),
                ),
                ("postcode", models.CharField(blank=True, max_length=5, verbose_name="PLZ")),
                ("wished_end", models.DateField(blank=True, null=True, verbose_name="Gewünschtes Ende")),
                ("grounds", models.CharField(blank=True, max_length=300, verbose_name="Grund")),
                ("email", models.EmailField(max_length=254, verbose_name="E-Mail")),
                (
                    "is_mailed",
                    models.BooleanField(default=False, verbose_name="Eingang per E-Mail bestätigt"),
                ),
                ("remark", models.TextField(blank=True, verbose_name="Vermerk")),
                ("closed_on", models.DateField(null=True, verbose_name="Erledigt am")),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="declarations",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Kündigung oder Widerruf online",
                "verbose_name_plural": "Kündigungen und Widerrufe online",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="Link gesendet an")),
                ("valid_until", models.DateField(db_index=True, verbose_name="Gültig bis")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="customers.customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "Einladung ins Portal",
                "verbose_name_plural": "Einladungen ins Portal",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Login",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("wants_notices", models.BooleanField(default=True, verbose_name="E-Mail bei neuer Post")),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="portal_login",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ReportedReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="Abgelesen am")),
                ("values", models.JSONField(editable=False)),
                ("summary", models.TextField(verbose_name="Stand")),
                ("reason", models.CharField(blank=True, max_length=300, verbose_name="Begründung")),
                ("photo", models.FileField(blank=True, max_length=200, upload_to="", verbose_name="Foto")),
                (
                    "concern",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reported_reading",
                        to="contracts.concern",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reported_readings",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Gemeldeter Zählerstand",
                "verbose_name_plural": "Gemeldete Zählerstände",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Access",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField(verbose_name="Seit")),
                ("noticed_up_to", models.BigIntegerField(default=0, editable=False)),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="accesses",
                        to="customers.customer",
                        verbose_name="Kunde",
                    ),
                ),
                ("opened", models.ManyToManyField(editable=False, related_name="+", to="documents.document")),
                (
                    "login",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="accesses",
                        to="selfservice.login",
                        verbose_name="E-Mail",
                    ),
                ),
            ],
            options={
                "verbose_name": "Portalzugang",
                "verbose_name_plural": "Portalzugänge",
                "constraints": [models.UniqueConstraint(fields=("login", "customer"), name="access_once")],
            },
        ),
    ]
