from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0002_closed_tariffs"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalstatutoryrate",
            name="is_stand_in",
            field=models.BooleanField(default=False, editable=False, verbose_name="Platzhalter der Demo"),
        ),
        migrations.AddField(
            model_name="statutoryrate",
            name="is_stand_in",
            field=models.BooleanField(default=False, editable=False, verbose_name="Platzhalter der Demo"),
        ),
    ]
