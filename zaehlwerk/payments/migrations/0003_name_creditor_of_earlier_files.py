"""Notes the creditor on stored mandates and SEPA files, and on each file the ID that status reports use."""

import re
from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    supplier = apps.get_model("core", "Supplier").objects.using(alias).first()
    if supplier is None:
        return
    creditor = {"creditor_name": supplier.name, "creditor_id": supplier.creditor_id}
    apps.get_model("mandates", "Mandate").objects.using(alias).update(**creditor)
    batches = apps.get_model("payments", "Batch").objects.using(alias)
    batches.update(**creditor)
    for batch in batches.exclude(file=""):
        try:
            with batch.file.open("rb") as file:
                found = re.search(rb"<MsgId>(.*?)</MsgId>", file.read(2000))
        except OSError:
            # A status report also finds a file by its Sammlerreferenz and its items.
            continue
        if found:
            batches.filter(pk=batch.pk).update(message_id=found[1].decode())


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0001_initial"),
        ("mandates", "0002_creditor_of_mandate"),
        ("payments", "0002_status_reports_and_approvals"),
    ]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
