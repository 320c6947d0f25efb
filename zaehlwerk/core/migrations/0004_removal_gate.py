from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0003_dispatched_on"),
    ]

    operations = [
        migrations.CreateModel(
            name="RemovalGate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
