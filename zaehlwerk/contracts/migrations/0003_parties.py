import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.contracts.models.parties
import zaehlwerk.core.fields
import zaehlwerk.core.validators


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0002_terms_from_another_system"),
        ("customers", "0002_people"),
    ]

    operations = [
        migrations.AddField(
            model_name="contract",
            name="handed_over_on",
            field=models.DateField(
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Wohnung übergeben am",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="is_vacancy",
            field=models.BooleanField(default=False, editable=False, verbose_name="Versorgung bei Leerstand"),
        ),
        migrations.AddField(
            model_name="contract",
            name="reading_awaited_until",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="handed_over_on",
            field=models.DateField(
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Wohnung übergeben am",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="is_vacancy",
            field=models.BooleanField(default=False, editable=False, verbose_name="Versorgung bei Leerstand"),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="reading_awaited_until",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="historicalorder",
            name="born_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_birthday],
                verbose_name="Geburtsdatum",
            ),
        ),
        migrations.AddField(
            model_name="historicalorder",
            name="flat",
            field=zaehlwerk.core.fields.LineField(blank=True, max_length=60, verbose_name="Wohnung"),
        ),
        migrations.AddField(
            model_name="order",
            name="born_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_birthday],
                verbose_name="Geburtsdatum",
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="flat",
            field=zaehlwerk.core.fields.LineField(blank=True, max_length=60, verbose_name="Wohnung"),
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=zaehlwerk.contracts.models.parties.PartyRole.choices,
                        max_length=10,
                        verbose_name="Rolle",
                    ),
                ),
                (
                    "capacity",
                    models.CharField(
                        blank=True,
                        choices=zaehlwerk.contracts.models.parties.Capacity.choices,
                        max_length=15,
                        verbose_name="Als",
                    ),
                ),
                (
                    "since",
                    models.DateField(validators=[zaehlwerk.core.validators.validate_day], verbose_name="Ab"),
                ),
                (
                    "until",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[zaehlwerk.core.validators.validate_day],
                        verbose_name="Bis",
                    ),
                ),
                (
                    "reference",
                    zaehlwerk.core.fields.LineField(blank=True, max_length=40, verbose_name="Aktenzeichen"),
                ),
                (
                    "iban",
                    zaehlwerk.core.fields.IbanField(
                        blank=True, db_index=True, max_length=34, verbose_name="IBAN"
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="contracts.contract",
                        verbose_name="Vertrag",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parties",
                        to="customers.customer",
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "verbose_name": "Beteiligte Person",
                "verbose_name_plural": "Beteiligte Personen",
                "ordering": ["since", "id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("role__in", ["partner", "recipient", "payer"])), name="party_role"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("until", None), ("until__gte", models.F("since")), _connector="OR"
                        ),
                        name="party_order",
                        violation_error_message="Das Ende kann nicht vor dem Beginn liegen.",
                    ),
                ],
            },
        ),
    ]
