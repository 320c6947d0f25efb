import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0004_adjustment"),
        ("payments", "0005_assigned_by"),
    ]

    operations = [
        migrations.AddField(
            model_name="approval",
            name="adjustment",
            field=models.OneToOneField(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="approval",
                to="ledger.adjustment",
            ),
        ),
    ]
