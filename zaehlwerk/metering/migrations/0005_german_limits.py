from decimal import Decimal

import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("metering", "0004_several_meters"),
    ]

    operations = [
        migrations.AlterField(
            model_name="historicalmeter",
            name="factor",
            field=models.DecimalField(
                decimal_places=3,
                default=Decimal("1"),
                max_digits=9,
                validators=[
                    django.core.validators.MinValueValidator(
                        Decimal("0.001"), "Der Wert muss mindestens 0,001 sein."
                    )
                ],
                verbose_name="Wandlerfaktor",
            ),
        ),
        migrations.AlterField(
            model_name="historicalstatenumber",
            name="value",
            field=models.DecimalField(
                decimal_places=6,
                max_digits=7,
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
            model_name="meter",
            name="factor",
            field=models.DecimalField(
                decimal_places=3,
                default=Decimal("1"),
                max_digits=9,
                validators=[
                    django.core.validators.MinValueValidator(
                        Decimal("0.001"), "Der Wert muss mindestens 0,001 sein."
                    )
                ],
                verbose_name="Wandlerfaktor",
            ),
        ),
        migrations.AlterField(
            model_name="statenumber",
            name="value",
            field=models.DecimalField(
                decimal_places=6,
                max_digits=7,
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
