"""Runs the jobs in order, each in chunks as Celery tasks.

No task waits for another: whichever finishes a job's last chunk plans the next job.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date, time, timedelta
from typing import Any

from celery import shared_task
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.business_date import refuse_future_in_production
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.query_planner import refresh_statistics
from zaehlwerk.documents import mail_server
from zaehlwerk.operations.nightly import alerts
from zaehlwerk.operations.nightly.isolation import do_job
from zaehlwerk.operations.nightly.jobs import JOBS, STEPS
from zaehlwerk.workflows.models import Chunk, Run

# 02:00 to 03:00 is missing or doubled when the clocks change.
START = time(1)
# Longer than any chunk takes.
PATIENCE = timedelta(minutes=2)
# After that, the next night's run has taken over the work.
WORTH_RESUMING = timedelta(hours=20)
# Analysing takes time too. Between chunks it pays only for a table that was all but empty.
GROWTH_WITHIN_A_JOB = 20


def create_run(today: date, steps: Collection[str] = STEPS, user: Any = None) -> Run:
    refuse_future_in_production(today)
    # Each run gives the mail server a new chance.
    mail_server.forget_outage()
    if "documents" in steps:
        Supplier.objects.update(dispatched_on=None)
    return Run.objects.create(
        date=today,
        steps=[step for step in STEPS if step in steps],
        jobs_left=[name for name, job in JOBS.items() if job.step in steps],
        started_by=user,
    )


@shared_task(name="nightly.advance")
def advance(run_id: int) -> None:
    """Plans the next job that has work, once the current one is done. Embedded, this does the whole run."""
    with transaction.atomic(durable=True):
        run = Run.objects.select_for_update().get(pk=run_id)
        if run.finished_at or run.chunks.exists():
            return
        chunks: list[Chunk] = []
        parked = grouped(
            Clarification.objects.open().order_by().values_list("job", "contract"), lambda row: row[0]
        )
        while run.jobs_left and not chunks:
            name = run.jobs_left.pop(0)
            # A parked contract is tried again even if it has left the selection, which closes its Klärfall.
            ids = sorted({*JOBS[name].select(run.date), *(pk for _, pk in parked[name])})
            chunks = [Chunk(run=run, job=name, ids=part) for part in batched(ids, JOBS[name].chunk_size)]
        Chunk.objects.bulk_create(chunks)
        run.chunks_planned = len(chunks)
        run.finished_at = None if chunks else timezone.now()
        run.save()
        if run.finished_at and "documents" in run.steps:
            Supplier.objects.update(dispatched_on=run.date)
    if len(chunks) > 1 or run.finished_at:
        refresh_statistics()
    _wake_workers(chunks)


def _wake_workers(chunks: Iterable[Chunk]) -> None:
    try:
        for chunk in chunks:
            work_chunk.apply_async((chunk.pk,), queue=JOBS[chunk.job].queue)
    except BrokerError as error:
        raise Refusal(
            f"Redis ist nicht erreichbar ({error}). Bitte REDIS_URL und den Dienst prüfen."
        ) from error


@shared_task(name="nightly.chunk")
def work_chunk(chunk_id: int) -> None:
    chunk = Chunk.objects.select_related("run").filter(pk=chunk_id, run__finished_at=None).first()
    if chunk is None:
        return
    try:
        outcome = do_job(chunk.job, chunk.ids, chunk.run.date)
    except ImproperlyConfigured as error:
        _break_off(chunk.run, str(error))
        return
    except OSError as error:
        _break_off(chunk.run, f"Die Ablage nimmt keine Dateien an ({error.strerror}). Ist der Speicher voll?")
        return
    with transaction.atomic(durable=True):
        run = Run.objects.select_for_update().get(pk=chunk.run_id)
        chunk.delete()
        run.counts = dict(Counter(run.counts) + outcome.counts)
        run.save()
    if run.chunks_planned > 1:
        refresh_statistics(GROWTH_WITHIN_A_JOB)
    advance(run.pk)


def _break_off(run: Run, reason: str) -> None:
    run.error, run.finished_at = reason, timezone.now()
    # Whoever waits for the run finds the mail already sent.
    alerts.report_failure(run)
    run.save(update_fields=["error", "finished_at"])


def is_stalled(run: Run) -> bool:
    return run.finished_at is None and run.moved_at < timezone.now() - PATIENCE


def reopen(run_id: int) -> None:
    Run.objects.filter(pk=run_id).update(error="", finished_at=None, moved_at=timezone.now())


@shared_task(name="nightly.resume_one")
def resume(run_id: int) -> None:
    """Queues again what a killed worker or an emptied Redis has left undone."""
    Run.objects.filter(pk=run_id).update(moved_at=timezone.now())
    _wake_workers(list(Chunk.objects.filter(run=run_id)))
    advance(run_id)


@shared_task(name="nightly.keep_going")
def keep_going() -> None:
    """Starts tonight's run and resumes stalled ones. Beat calls this every few minutes."""
    now = timezone.localtime()
    for run in Run.objects.filter(finished_at=None, started_at__gte=now - WORTH_RESUMING):
        if is_stalled(run):
            resume(run.pk)
    with transaction.atomic(durable=True):
        is_due = now.time() >= START and Supplier.objects.select_for_update(no_key=True).exists()
        tonight = create_run(now.date()) if is_due and not alerts.whole_runs(now.date()) else None
    if tonight:
        advance(tonight.pk)
