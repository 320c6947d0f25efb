"""Moves the stored bills of open months to the end of their periods, where their VAT belongs."""

from datetime import date, timedelta
from typing import Any

from django.db import migrations
from django.db.models import F, OuterRef, Subquery, Value
from django.db.models.functions import Greatest

import zaehlwerk.core.guards


def book_bills_at_period_end(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    closed = apps.get_model("ledger", "ClosedMonth").objects.using(using).order_by("month").last()
    first_open_day = (closed.month + timedelta(days=31)).replace(day=1) if closed else date.min
    period_end = apps.get_model("billing", "Bill").objects.filter(entry=OuterRef("pk")).values("end")
    entries = apps.get_model("ledger", "Entry").objects.using(using)
    entries.filter(booked_on__gte=first_open_day, bill__end__lt=F("booked_on")).update(
        booked_on=Greatest(Subquery(period_end), Value(first_open_day))
    )


class Migration(migrations.Migration):
    dependencies = [("billing", "0001_initial"), ("ledger", "0001_initial")]

    operations = [
        migrations.RemoveConstraint(model_name="entry", name="entry_append_only"),
        migrations.RunPython(book_bills_at_period_end, migrations.RunPython.noop),
        migrations.AddConstraint(
            model_name="entry",
            constraint=zaehlwerk.core.guards.AppendOnly(
                name="entry_append_only",
                frozen=(
                    "contract", "kind", "key", "date", "reference", "total", "total_currency",
                    "open_currency", "vat_rate", "due_date", "notice", "booked_on", "taxes", "reverses",
                    "concedes",
                ),
                once=("payable_on", "refund_by"),
                personal=("text",),
            ),
        ),
    ]  # fmt: skip
