"""The demo hands its data in as an office would: as files."""

import csv
from datetime import date
from io import BytesIO, StringIO
from typing import Any

from zaehlwerk.workflows.loading.kinds import load


def load_text(kind: str, text: str, day: date) -> None:
    load(kind, BytesIO(text.encode()), day)


def load_rows(kind: str, rows: list[dict[str, Any]], day: date) -> None:
    if rows:
        text = StringIO()
        writer = csv.DictWriter(text, list({key: None for row in rows for key in row}), delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
        load_text(kind, text.getvalue(), day)
