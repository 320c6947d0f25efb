from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0002_used_form_keys"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalsupplier",
            name="dispatched_on",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="supplier",
            name="dispatched_on",
            field=models.DateField(editable=False, null=True),
        ),
    ]
