import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.validators
from zaehlwerk.core.first_migration import FirstMigration


class Migration(FirstMigration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalMandate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("iban", zaehlwerk.core.fields.IbanField(db_index=True, max_length=34, verbose_name="IBAN")),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
                (
                    "reference",
                    zaehlwerk.core.fields.LineField(
                        db_index=True,
                        max_length=35,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?!/)(?!.*//)[A-Za-z0-9+?/:().,' -]+(?<!/)\\Z",
                                "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und + ? / - : ( ) . , ' – der Schrägstrich aber weder am Anfang noch am Ende oder doppelt.",
                            )
                        ],
                        verbose_name="Mandatsreferenz",
                    ),
                ),
                (
                    "signed_on",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Erteilt am"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerrufen am",
                    ),
                ),
                (
                    "last_used_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Letzter Einzug",
                    ),
                ),
                (
                    "suspended_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Ausgesetzt am",
                    ),
                ),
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
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                    "notice",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical SEPA-Mandat",
                "verbose_name_plural": "historical SEPA-Mandate",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPayoutAccount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("iban", zaehlwerk.core.fields.IbanField(db_index=True, max_length=34, verbose_name="IBAN")),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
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
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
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
                "verbose_name": "historical Auszahlungskonto",
                "verbose_name_plural": "historical Auszahlungskonten",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="PayoutAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iban", zaehlwerk.core.fields.IbanField(db_index=True, max_length=34, verbose_name="IBAN")),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payout_account",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "Auszahlungskonto",
                "verbose_name_plural": "Auszahlungskonten",
            },
        ),
        migrations.CreateModel(
            name="Mandate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("iban", zaehlwerk.core.fields.IbanField(db_index=True, max_length=34, verbose_name="IBAN")),
                (
                    "holder",
                    zaehlwerk.core.fields.LineField(
                        blank=True, help_text="Leer: der Kunde.", max_length=201, verbose_name="Kontoinhaber"
                    ),
                ),
                (
                    "reference",
                    zaehlwerk.core.fields.LineField(
                        db_index=True,
                        max_length=35,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?!/)(?!.*//)[A-Za-z0-9+?/:().,' -]+(?<!/)\\Z",
                                "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und + ? / - : ( ) . , ' – der Schrägstrich aber weder am Anfang noch am Ende oder doppelt.",
                            )
                        ],
                        verbose_name="Mandatsreferenz",
                    ),
                ),
                (
                    "signed_on",
                    models.DateField(
                        validators=[zaehlwerk.core.validators.validate_day], verbose_name="Erteilt am"
                    ),
                ),
                (
                    "revoked_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Widerrufen am",
                    ),
                ),
                (
                    "last_used_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Letzter Einzug",
                    ),
                ),
                (
                    "suspended_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Ausgesetzt am",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="mandates",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
            ],
            options={
                "verbose_name": "SEPA-Mandat",
                "verbose_name_plural": "SEPA-Mandate",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("revoked_on", None)),
                        fields=("contract",),
                        name="mandate_one_at_a_time",
                        violation_error_message="Der Vertrag hat schon ein Mandat. Bitte dieses zuerst widerrufen.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("revoked_on", None), ("revoked_on__gte", models.F("signed_on")), _connector="OR"
                        ),
                        name="mandate_order",
                        violation_error_message="Der Widerruf kann nicht vor der Erteilung liegen.",
                    ),
                ],
            },
        ),
    ]
