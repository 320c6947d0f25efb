from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="UsedFormKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("used_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                (
                    "result",
                    models.TextField(
                        blank=True, help_text="Encrypted, and empty while the request is under way."
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
