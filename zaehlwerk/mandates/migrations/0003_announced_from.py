from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mandates", "0002_creditor_of_mandate"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalmandate",
            name="announced_from",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="mandate",
            name="announced_from",
            field=models.DateField(editable=False, null=True),
        ),
    ]
