"""A held bill's figures were stored only within the sentence that the clerk reads."""

import re
from typing import Any

from django.db import migrations, models

KINDS = {"Jahresrechnung": "annual", "Zwischenrechnung": "interim", "Schlussrechnung": "final"}
BILL = re.compile(r"(\w+) (\S+) bis (\S+): (\S+) kWh, (\S+)\s€")
TO_SETTLE = re.compile(r"(Nachzahlung|Guthaben) von (\S+)\s€")


def _iso(day: str) -> str:
    return "-".join(reversed(day.split(".")))


def _plain(number: str) -> str:
    return number.replace(".", "").replace(",", ".")


def read_figures_from_text(apps: Any, schema_editor: Any) -> None:
    cases = apps.get_model("clarifications", "Clarification").objects.using(schema_editor.connection.alias)
    for case in list(cases.filter(reason="review", resolved_on=None)):
        if not (bill := BILL.match(case.text)) or bill[1] not in KINDS:
            continue
        case.figures = {
            "kind": KINDS[bill[1]],
            "start": _iso(bill[2]),
            "end": _iso(bill[3]),
            "kwh": _plain(bill[4]),
            "gross": _plain(bill[5]),
        }
        if to_settle := TO_SETTLE.search(case.text):
            sign = "-" if to_settle[1] == "Guthaben" else ""
            case.figures["to_settle"] = sign + _plain(to_settle[2])
        case.save(update_fields=["figures"])


class Migration(migrations.Migration):
    dependencies = [("clarifications", "0001_initial")]

    operations = [
        migrations.AddField("clarification", "figures", models.JSONField(default=dict, editable=False)),
        migrations.RunPython(read_figures_from_text, migrations.RunPython.noop),
    ]
