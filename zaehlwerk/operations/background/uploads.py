"""Previews and loads an uploaded file: within the request, or as a background task if it is large."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import PurePosixPath
from typing import IO

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import BadRows, LoadResult
from zaehlwerk.core.tables.source import Source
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


def errors_name(name: str) -> str:
    """Returns where the bad rows of an upload are kept."""
    return f"{name}.fehler.xlsx"


@contextmanager
def reading(name: str) -> Iterator[tuple[IO[bytes], Source]]:
    """Opens a kept upload. If it has bad rows, they are kept beside it as a workbook."""
    if not default_storage.exists(name):
        raise Refusal(STALE_PREVIEW)
    default_storage.delete(errors_name(name))
    # A kept file is named by its token and then by what the clerk had called it.
    source = Source(name=PurePosixPath(name).name.partition("-")[2])
    try:
        with default_storage.open(name) as file:
            yield file, source
    except BadRows as refusal:
        default_storage.save(errors_name(name), ContentFile(refusal.as_workbook()))
        raise


def dry_run(kind: str, name: str, today: date) -> LoadResult:
    with reading(name) as (file, source):
        return load(kind, file, today, dry_run=True, source=source)


def load_upload(kind: str, name: str, today: date) -> str:
    with reading(name) as (file, source):
        loaded = load(kind, file, today, source=source)
    default_storage.delete(name)
    return f"{KINDS[kind].label}: {loaded.summary()}."


def preview_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    kind, name, _token = report.arguments
    loaded = dry_run(kind, name, report.day)
    return [
        message_table(f"{loaded.summary()}. Noch ist nichts gespeichert.", *loaded.notes[:PREVIEW_ROWS]),
        first_records(loaded),
    ]


def upload_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    kind, name = report.arguments
    return [message_table(load_upload(kind, name, report.day))]
