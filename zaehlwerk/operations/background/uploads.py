"""Previews and loads an uploaded file: within the request, or as a background task if it is large."""

from datetime import date

from django.core.files.storage import default_storage

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.imports.kinds import KINDS, load
from zaehlwerk.reports.tables import ChunksWithProgress, ReportTable, message_table
from zaehlwerk.workflows.models import Report

PREVIEW_ROWS = 50
STALE_PREVIEW = "Diese Vorschau gilt nicht mehr. Bitte die Datei erneut wählen."


def first_records(loaded: LoadResult) -> ReportTable:
    rows = [
        {key: german.shown(record.get(key)) for key in loaded.labels}
        for record in loaded.records[:PREVIEW_ROWS]
    ]
    filled = [key for key in loaded.labels if any(row[key] for row in rows)]
    return ReportTable(
        f"{len(rows)} von {german.number(len(loaded.records))} Datensätzen",
        [(loaded.labels[key], "text") for key in filled],
        [[row[key] for key in filled] for row in rows],
    )


def load_upload(kind: str, name: str, today: date) -> str:
    if not default_storage.exists(name):
        raise Refusal(STALE_PREVIEW)
    with default_storage.open(name) as file:
        loaded = load(kind, file, today)
    default_storage.delete(name)
    return f"{KINDS[kind].label}: {loaded.summary()}."


def preview_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    kind, name, _token = report.arguments
    with default_storage.open(name) as file:
        loaded = load(kind, file, today, dry_run=True)
    return [
        message_table(f"{loaded.summary()}. Noch ist nichts gespeichert.", *loaded.notes[:PREVIEW_ROWS]),
        first_records(loaded),
    ]


def upload_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    kind, name = report.arguments
    return [message_table(load_upload(kind, name, today))]
