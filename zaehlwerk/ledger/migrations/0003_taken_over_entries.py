from django.db import migrations, models

import zaehlwerk.core.guards


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0004_removal_gate"),
        ("contracts", "0002_terms_from_another_system"),
        ("documents", "0004_removable_letters"),
        ("ledger", "0002_book_bills_at_period_end"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="clearing",
            name="clearing_append_only",
        ),
        migrations.RemoveConstraint(
            model_name="entry",
            name="entry_append_only",
        ),
        migrations.AddField(
            model_name="entry",
            name="is_taken_over",
            field=models.BooleanField(default=False, verbose_name="Aus dem Altsystem"),
        ),
        migrations.AddConstraint(
            model_name="clearing",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=("debt", "credit", "date", "total", "total_currency"),
                name="clearing_append_only",
                once=(),
                personal=(),
                removable=True,
            ),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "contract",
                    "kind",
                    "key",
                    "date",
                    "reference",
                    "total",
                    "total_currency",
                    "open_currency",
                    "vat_rate",
                    "due_date",
                    "notice",
                    "booked_on",
                    "taxes",
                    "reverses",
                    "concedes",
                    "is_taken_over",
                ),
                name="entry_append_only",
                once=("payable_on", "refund_by"),
                personal=("text",),
                removable=True,
            ),
        ),
    ]
