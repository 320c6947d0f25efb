"""The takeover's long jobs, as background tasks."""

from datetime import date

from zaehlwerk.core.tables.source import Source
from zaehlwerk.operations.background import uploads
from zaehlwerk.reports.tables import ChunksWithProgress, ReportTable, message_table
from zaehlwerk.reports.takeover import proofs, sums
from zaehlwerk.workflows.models import Report
from zaehlwerk.workflows.takeover import removal


def reconcile_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    if not report.arguments:
        return proofs.reconcile(sums.taken_over(), None, today, Source()).tables
    with uploads.reading(report.arguments[1]) as (file, source):
        return proofs.reconcile(sums.taken_over(), file.read(), today, source).tables


def compare_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    with uploads.reading(report.arguments[1]) as (file, source):
        return proofs.compare(file.read(), today, source).tables


def unload_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    return [message_table(removal.take_back(int(report.arguments[0]), today))]
