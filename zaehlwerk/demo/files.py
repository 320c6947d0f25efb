"""Loads the demo's data as an office would: from files."""

import csv
from datetime import date
from io import BytesIO, StringIO
from typing import Any

from zaehlwerk.core.grouping import batched
from zaehlwerk.core.tables.sheets import MAX_ROWS
from zaehlwerk.core.tables.source import Source
from zaehlwerk.imports.kinds import load


def load_text(kind: str, text: str, day: date) -> None:
    load(kind, BytesIO(text.encode()), day, source=Source(name=f"{kind}.csv"))


def as_csv(rows: list[dict[str, Any]]) -> str:
    text = StringIO()
    writer = csv.DictWriter(text, list({key: None for row in rows for key in row}), delimiter=";")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def load_rows(kind: str, rows: list[dict[str, Any]], day: date) -> None:
    for part in batched(rows, MAX_ROWS // 2):
        load_text(kind, as_csv(part), day)
