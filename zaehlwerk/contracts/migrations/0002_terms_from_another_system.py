import django.core.validators
from django.db import migrations, models

import zaehlwerk.core.validators


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="contract",
            name="due_day",
            field=models.PositiveSmallIntegerField(
                blank=True,
                editable=False,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(28),
                ],
                verbose_name="Fälligkeitstag",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="guarantee_until",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Preisgarantie bis",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="guaranteed_prices_of",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Preisstand der Garantie",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="low_rate_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                help_text="Für eine Schätzung, solange kein Jahr abgelesen ist.",
                max_digits=5,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="Anteil NT (%)",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="term_until",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Laufzeit bis",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="due_day",
            field=models.PositiveSmallIntegerField(
                blank=True,
                editable=False,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(28),
                ],
                verbose_name="Fälligkeitstag",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="guarantee_until",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Preisgarantie bis",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="guaranteed_prices_of",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Preisstand der Garantie",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="low_rate_percent",
            field=models.DecimalField(
                blank=True,
                decimal_places=2,
                help_text="Für eine Schätzung, solange kein Jahr abgelesen ist.",
                max_digits=5,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="Anteil NT (%)",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="term_until",
            field=models.DateField(
                blank=True,
                editable=False,
                null=True,
                validators=[zaehlwerk.core.validators.validate_day],
                verbose_name="Laufzeit bis",
            ),
        ),
        migrations.AddField(
            model_name="tariffchange",
            name="old_guarantee_end",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="tariffchange",
            name="old_guarantee_start",
            field=models.DateField(editable=False, null=True),
        ),
    ]
