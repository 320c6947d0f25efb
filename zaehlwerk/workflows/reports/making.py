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
from zaehlwerk.workflows import background
from zaehlwerk.workflows.models import Report, ReportKind
from zaehlwerk.workflows.reports import errands, trial, years
from zaehlwerk.workflows.reports.tables import Pace, Table

logger = logging.getLogger(__name__)

# Short enough for a trial's locks not to keep a clerk waiting.
CHUNK = 250
MAKERS: dict[ReportKind, Callable[[Report, date, Pace], list[Table]]] = {
    ReportKind.SALES: years.sales,
    ReportKind.LEVIES: years.levies,
    ReportKind.UNBILLED: years.unbilled,
    ReportKind.TRIAL: trial.trial,
    ReportKind.PREVIEW: errands.preview,
    ReportKind.UPLOAD: errands.upload,
    ReportKind.RELEASE: errands.release,
}


def order(kind: ReportKind, day: date, user: Any, arguments: Sequence[str] = ()) -> Report:
    report = Report.objects.create(kind=kind, day=day, arguments=list(arguments), ordered_by=user)
    background.start(make, report.pk)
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

    def pace(ids: Iterable[int]) -> Iterator[list[int]]:
        ordered = sorted(ids)
        unfinished.update(to_do=F("to_do") + len(ordered))
        return chunks(ordered)

    try:
        with acting_as(report.ordered_by):
            tables = MAKERS[ReportKind(report.kind)](report, timezone.localdate(), pace)
    except Refusal as refusal:
        unfinished.update(error=str(refusal), finished_at=timezone.now())
    except Exception:
        logger.exception("The report %s failed", report_id)
        unfinished.update(error="Ein technischer Fehler; siehe zaehlwerk.log.", finished_at=timezone.now())
    else:
        unfinished.update(tables=msgspec.to_builtins(tables), finished_at=timezone.now())


def tables_of(report: Report) -> list[Table]:
    return msgspec.convert(report.tables, list[Table])
