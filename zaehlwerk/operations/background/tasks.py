"""Stores what a clerk has ordered as a `Report` row, and carries it out in the background."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import Any

import msgspec
from celery import shared_task
from django.db.models import F
from django.utils import timezone

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.history import acting_as
from zaehlwerk.operations import mail_sender
from zaehlwerk.operations.background import letters, queue, sepa_release, takeover, uploads
from zaehlwerk.operations.nightly import trial
from zaehlwerk.reports import accrual, years
from zaehlwerk.reports.tables import ChunksWithProgress, ReportTable
from zaehlwerk.workflows.models import Report, ReportKind

logger = logging.getLogger(__name__)

# Short enough for a trial's locks not to keep a clerk waiting.
CHUNK = 250
TASKS: dict[ReportKind, Callable[[Report, date, ChunksWithProgress], list[ReportTable]]] = {
    ReportKind.SALES: years.sales_report,
    ReportKind.LEVIES: years.levies_report,
    ReportKind.UNBILLED: accrual.unbilled_report,
    ReportKind.TRIAL: trial.trial_report,
    ReportKind.PREVIEW: uploads.preview_task,
    ReportKind.UPLOAD: uploads.upload_task,
    ReportKind.RELEASE: sepa_release.release_task,
    ReportKind.RECONCILE: takeover.reconcile_task,
    ReportKind.COMPARE: takeover.compare_task,
    ReportKind.LETTERS: letters.letters_task,
    ReportKind.UNLOAD: takeover.unload_task,
}


def order(kind: ReportKind, day: date, user: Any, arguments: Sequence[str] = ()) -> Report:
    report = Report.objects.create(kind=kind, day=day, arguments=list(arguments), ordered_by=user)
    queue.start(make, report.pk)
    return report


@shared_task(name="reports.make")
def make(report_id: int) -> None:
    unfinished = Report.objects.filter(pk=report_id, finished_at=None)
    if (report := unfinished.first()) is None:
        return
    unfinished.update(done=0, to_do=0)

    def chunks(ids: list[int]) -> Iterator[list[int]]:
        for chunk in batched(ids, CHUNK):
            yield chunk
            unfinished.update(done=F("done") + len(chunk), moved_at=timezone.now())

    def in_chunks(ids: Iterable[int]) -> Iterator[list[int]]:
        ordered = sorted(ids)
        unfinished.update(to_do=F("to_do") + len(ordered))
        return chunks(ordered)

    try:
        with acting_as(report.ordered_by):
            tables = TASKS[ReportKind(report.kind)](report, timezone.localdate(), in_chunks)
    except Refusal as refusal:
        unfinished.update(error=str(refusal), finished_at=timezone.now())
    except Exception:
        logger.exception("The report %s failed", report_id)
        unfinished.update(error="Ein technischer Fehler; siehe zaehlwerk.log.", finished_at=timezone.now())
    else:
        unfinished.update(tables=msgspec.to_builtins(tables), finished_at=timezone.now())
        # For an order to the grid operator that a loaded payment has caused and the server has not taken.
        mail_sender.wake()


def tables_of(report: Report) -> list[ReportTable]:
    return msgspec.convert(report.tables, list[ReportTable])
