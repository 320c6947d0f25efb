import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0002_book_bills_at_period_end"),
        ("payments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="approval",
            name="entry",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="ledger.entry",
            ),
        ),
        migrations.AddField(
            model_name="approval",
            name="reason",
            field=models.CharField(blank=True, max_length=500, verbose_name="Grund der Prüfung"),
        ),
        migrations.AddField(
            model_name="batch",
            name="creditor_id",
            field=models.CharField(blank=True, max_length=35, verbose_name="Gläubiger-ID"),
        ),
        migrations.AddField(
            model_name="batch",
            name="creditor_name",
            field=models.CharField(blank=True, max_length=120, verbose_name="Unsere Firma"),
        ),
        migrations.AddField(
            model_name="batch",
            name="message_id",
            field=models.CharField(blank=True, db_index=True, max_length=35, verbose_name="Nachrichten-ID"),
        ),
        migrations.AddField(
            model_name="instruction",
            name="is_approved",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="instruction",
            name="mandate_unused_since",
            field=models.DateField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="instruction",
            name="ordered_by",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AlterField(
            model_name="collected",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="collections", to="ledger.entry"
            ),
        ),
    ]
