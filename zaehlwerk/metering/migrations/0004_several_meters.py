import django.core.validators
from django.db import migrations, models

import zaehlwerk.core.guards


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0001_initial"),
        ("metering", "0003_keep_state_numbers_by_date"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="meter",
            name="meter_one_at_a_time",
        ),
        migrations.AddField(
            model_name="historicalmeter",
            name="position",
            field=models.PositiveIntegerField(
                default=1,
                help_text="Hängen hier mehrere Zähler zugleich, hat jeder seinen Platz. Ihre Mengen zählen zusammen.",
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(99),
                ],
                verbose_name="Zählerplatz",
            ),
        ),
        migrations.AddField(
            model_name="meter",
            name="position",
            field=models.PositiveIntegerField(
                default=1,
                help_text="Hängen hier mehrere Zähler zugleich, hat jeder seinen Platz. Ihre Mengen zählen zusammen.",
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(99),
                ],
                verbose_name="Zählerplatz",
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=zaehlwerk.core.guards.NoOverlap(
                end="removed_on",
                name="meter_one_at_a_time",
                only_if="",
                owner="supply_point",
                start="installed_on",
                touching=True,
                violation_error_message="In dieser Zeit hängt an der Verbrauchsstelle schon ein anderer Zähler. Ein weiterer braucht einen eigenen Zählerplatz.",
                within="position",
            ),
        ),
    ]
