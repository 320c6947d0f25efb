import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.core.guards


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0002_book_bills_at_period_end"),
        ("payments", "0003_name_creditor_of_earlier_files"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="bankline",
            name="bank_line_append_only",
        ),
        migrations.AddField(
            model_name="bankline",
            name="closing_balance",
            field=models.DecimalField(decimal_places=2, editable=False, max_digits=14, null=True),
        ),
        migrations.AddField(
            model_name="bankline",
            name="duplicate_of",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="duplicates",
                to="payments.bankline",
                verbose_name="Gleicht",
            ),
        ),
        migrations.AddField(
            model_name="bankline",
            name="instruction",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="payments.instruction",
            ),
        ),
        migrations.AddField(
            model_name="bankline",
            name="lacks_booking_date",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name="bankline",
            name="opening_balance",
            field=models.DecimalField(decimal_places=2, editable=False, max_digits=14, null=True),
        ),
        migrations.AddField(
            model_name="bankline",
            name="value_date",
            field=models.DateField(db_index=True, null=True, verbose_name="Wertstellung"),
        ),
        migrations.AddConstraint(
            model_name="bankline",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "date",
                    "total",
                    "total_currency",
                    "text",
                    "batch_id",
                    "batch_size",
                    "batch_total",
                    "is_return",
                    "return_reason",
                    "is_reversal",
                    "charges",
                    "value_date",
                    "lacks_booking_date",
                    "opening_balance",
                    "closing_balance",
                ),
                name="bank_line_append_only",
                once=("name", "iban", "purpose", "end_to_end_id", "mandate_reference"),
                personal=("name", "iban", "purpose", "end_to_end_id", "mandate_reference"),
            ),
        ),
    ]
