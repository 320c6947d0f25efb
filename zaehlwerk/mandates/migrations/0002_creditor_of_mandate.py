from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mandates", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalmandate",
            name="creditor_id",
            field=models.CharField(blank=True, editable=False, max_length=35),
        ),
        migrations.AddField(
            model_name="historicalmandate",
            name="creditor_name",
            field=models.CharField(blank=True, editable=False, max_length=120),
        ),
        migrations.AddField(
            model_name="mandate",
            name="creditor_id",
            field=models.CharField(blank=True, editable=False, max_length=35),
        ),
        migrations.AddField(
            model_name="mandate",
            name="creditor_name",
            field=models.CharField(blank=True, editable=False, max_length=120),
        ),
    ]
