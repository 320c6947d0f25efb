import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0001_initial"),
        ("selfservice", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="declaration",
            name="order",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="declarations",
                to="contracts.order",
                verbose_name="Auftrag",
            ),
        ),
    ]
