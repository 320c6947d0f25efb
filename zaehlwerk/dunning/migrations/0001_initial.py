import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.dunning.law.decision
import zaehlwerk.dunning.law.facts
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
            name="Block",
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
                        choices=zaehlwerk.dunning.law.facts.BlockKind.choices,
                        max_length=15,
                        verbose_name="Art",
                    ),
                ),
                ("reason", models.CharField(max_length=300, verbose_name="Grund")),
                ("since", models.DateField(verbose_name="Seit")),
                ("until", models.DateField(null=True, verbose_name="Bis")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="blocks",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
            ],
            options={
                "verbose_name": "Sperrhindernis",
                "verbose_name_plural": "Sperrhindernisse",
            },
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=zaehlwerk.dunning.law.facts.Stage.choices, max_length=15, verbose_name="Stufe"
                    ),
                ),
                ("opened_on", models.DateField(verbose_name="Seit")),
                ("closed_on", models.DateField(null=True, verbose_name="Abgeschlossen am")),
                ("reminder_count", models.PositiveSmallIntegerField(default=0, verbose_name="Mahnungen")),
                ("interest_until", models.DateField(null=True, verbose_name="Verzinst bis")),
                ("offer_requested_on", models.DateField(null=True, verbose_name="Angebot verlangt am")),
                ("consent_on", models.DateField(null=True, verbose_name="Einwilligung vom")),
                ("days_under_agreement", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "agreement_broken",
                    models.BooleanField(default=False, verbose_name="Vereinbarung nicht eingehalten"),
                ),
                (
                    "rates_paused",
                    models.PositiveSmallIntegerField(default=0, verbose_name="Ausgesetzte Raten"),
                ),
                ("for_theft", models.BooleanField(default=False, verbose_name="Wegen unbefugter Entnahme")),
                ("disconnected_on", models.DateField(null=True, verbose_name="Gesperrt am")),
                (
                    "arrears",
                    models.DecimalField(
                        decimal_places=2, default=0, max_digits=12, verbose_name="Rückstand (€)"
                    ),
                ),
                (
                    "next_step",
                    models.CharField(
                        choices=zaehlwerk.dunning.law.decision.Step.choices,
                        default="nothing",
                        max_length=20,
                        verbose_name="Als Nächstes",
                    ),
                ),
                ("next_is_due", models.BooleanField(default=False, editable=False)),
                ("next_on", models.DateField(null=True, verbose_name="Voraussichtlich am")),
                ("last_night", models.DateField(editable=False, null=True)),
                ("last_entry_seen", models.BigIntegerField(default=0, editable=False)),
                (
                    "agreement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ledger.arrangement",
                        verbose_name="Vereinbarung",
                    ),
                ),
                (
                    "announcement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Ankündigung",
                    ),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Freigegeben von",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cases",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "cut_fee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ledger.entry",
                    ),
                ),
                (
                    "earlier_reminder",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Vorige Mahnung",
                    ),
                ),
                (
                    "offer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Angebot",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Sperrauftrag",
                    ),
                ),
                (
                    "reminder",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Mahnung",
                    ),
                ),
                (
                    "restore_fee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ledger.entry",
                    ),
                ),
                (
                    "termination_threat",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Androhung der Kündigung",
                    ),
                ),
                (
                    "threat",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Androhung",
                    ),
                ),
                (
                    "welfare_notice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="Nachricht an den Sozialhilfeträger",
                    ),
                ),
            ],
            options={
                "verbose_name": "Mahnfall",
                "verbose_name_plural": "Mahnfälle",
                "permissions": [("approve_disconnection", "Darf Sperraufträge freigeben")],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("closed_on", None)), fields=("contract",), name="case_one_open"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("stage", "ordered"), _negated=True),
                            models.Q(
                                ("order__isnull", False),
                                models.Q(
                                    ("for_theft", True),
                                    models.Q(("announcement__isnull", False), ("threat__isnull", False)),
                                    _connector="OR",
                                ),
                            ),
                            _connector="OR",
                        ),
                        name="case_no_order_without_letters",
                        violation_error_message="Ein Sperrauftrag setzt Androhung und Ankündigung voraus.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Security",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("released_on", models.DateField(null=True, verbose_name="Aufgelöst am")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="securities",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ledger.entry"
                    ),
                ),
            ],
            options={
                "verbose_name": "Sicherheit",
                "verbose_name_plural": "Sicherheiten",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("released_on", None)),
                        fields=("contract",),
                        name="security_one_held",
                    )
                ],
            },
        ),
    ]
