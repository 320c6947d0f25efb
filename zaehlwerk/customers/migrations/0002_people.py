from decimal import Decimal

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.core.fields
import zaehlwerk.core.search_keys
import zaehlwerk.core.validators
import zaehlwerk.customers.countries


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="customer",
            name="born_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_birthday],
                verbose_name="Geburtsdatum",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="country",
            field=models.CharField(
                blank=True, choices=zaehlwerk.customers.countries.choices, max_length=2, verbose_name="Land"
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="died_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Verstorben am",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="former_names",
            field=zaehlwerk.core.fields.LineField(
                blank=True,
                help_text="Auch sie findet die Suche.",
                max_length=1000,
                verbose_name="Frühere Namen",
            ),
        ),
        migrations.AddField(
            model_name="customer",
            name="merged_into",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="merged",
                to="customers.customer",
                verbose_name="Zusammengeführt mit",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="born_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_birthday],
                verbose_name="Geburtsdatum",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="country",
            field=models.CharField(
                blank=True, choices=zaehlwerk.customers.countries.choices, max_length=2, verbose_name="Land"
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="died_on",
            field=models.DateField(
                blank=True,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Verstorben am",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="former_names",
            field=zaehlwerk.core.fields.LineField(
                blank=True,
                help_text="Auch sie findet die Suche.",
                max_length=1000,
                verbose_name="Frühere Namen",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="merged_into",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="customers.customer",
                verbose_name="Zusammengeführt mit",
            ),
        ),
        migrations.AddField(
            model_name="historicalsupplypoint",
            name="flat",
            field=zaehlwerk.core.fields.LineField(
                blank=True, help_text="Zum Beispiel „2. OG links“.", max_length=60, verbose_name="Wohnung"
            ),
        ),
        migrations.AddField(
            model_name="historicalsupplypoint",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="Wird bei Leerstand versorgt.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="customers.customer",
                verbose_name="Eigentümer",
            ),
        ),
        migrations.AddField(
            model_name="supplypoint",
            name="flat",
            field=zaehlwerk.core.fields.LineField(
                blank=True, help_text="Zum Beispiel „2. OG links“.", max_length=60, verbose_name="Wohnung"
            ),
        ),
        migrations.AddField(
            model_name="supplypoint",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                help_text="Wird bei Leerstand versorgt.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="owned_points",
                to="customers.customer",
                verbose_name="Eigentümer",
            ),
        ),
        migrations.AlterField(
            model_name="customer",
            name="postcode",
            field=zaehlwerk.core.fields.LineField(blank=True, max_length=10, verbose_name="PLZ"),
        ),
        migrations.AlterField(
            model_name="customer",
            name="search_key",
            field=zaehlwerk.core.search_keys.SearchKey(
                "number",
                "first_name",
                "name",
                "email",
                "street",
                "house_number",
                "postcode",
                "city",
                "former_names",
                default="",
                editable=False,
            ),
        ),
        migrations.AlterField(
            model_name="historicalcustomer",
            name="postcode",
            field=zaehlwerk.core.fields.LineField(blank=True, max_length=10, verbose_name="PLZ"),
        ),
        migrations.AlterField(
            model_name="historicalsupplypoint",
            name="state_number",
            field=models.DecimalField(
                blank=True,
                decimal_places=6,
                max_digits=7,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(
                        Decimal("0.5"), "Der Wert muss mindestens 0,5 sein."
                    ),
                    django.core.validators.MaxValueValidator(Decimal("9")),
                ],
                verbose_name="Zustandszahl",
            ),
        ),
        migrations.AlterField(
            model_name="supplypoint",
            name="search_key",
            field=zaehlwerk.core.search_keys.SearchKey(
                "malo_id",
                "melo_id",
                "street",
                "house_number",
                "postcode",
                "city",
                "flat",
                default="",
                editable=False,
            ),
        ),
        migrations.AlterField(
            model_name="supplypoint",
            name="state_number",
            field=models.DecimalField(
                blank=True,
                decimal_places=6,
                max_digits=7,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(
                        Decimal("0.5"), "Der Wert muss mindestens 0,5 sein."
                    ),
                    django.core.validators.MaxValueValidator(Decimal("9")),
                ],
                verbose_name="Zustandszahl",
            ),
        ),
    ]
