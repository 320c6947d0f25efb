"""Runs a night from start to end while the caller waits."""

import time
from collections.abc import Callable, Collection
from datetime import date

from celery import current_app
from celery.signals import task_prerun

from zaehlwerk.core.errors import Refusal
from zaehlwerk.operations.nightly import runner
from zaehlwerk.operations.nightly.jobs import STEPS
from zaehlwerk.workflows.models import Run

POLL_SECONDS = 0.2
ROLL_CALL_SECONDS = 20


def run_night(
    today: date, steps: Collection[str] = STEPS, watch: Callable[[Run], None] = lambda run: None
) -> Run:
    run = runner.create_run(today, steps)

    def show_embedded_progress(**_: object) -> None:
        watch(run)

    task_prerun.connect(show_embedded_progress)
    try:
        runner.advance(run.pk)
    finally:
        task_prerun.disconnect(show_embedded_progress)

    last_seen = time.monotonic()
    run.refresh_from_db()
    while run.finished_at is None:
        watch(run)
        time.sleep(POLL_SECONDS)
        moved_at = run.moved_at
        run.refresh_from_db()
        if run.moved_at != moved_at:
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > ROLL_CALL_SECONDS:
            _require_workers()
            last_seen = time.monotonic()
        if runner.is_stalled(run):
            runner.resume(run.pk)
    if run.error:
        raise Refusal(f"Der {run} wurde abgebrochen. {run.error}")
    return run


def _require_workers() -> None:
    if not current_app.control.ping(timeout=5, limit=1):
        raise Refusal(
            "Kein Celery-Worker antwortet. Bitte einen starten (celery -A zaehlwerk.config worker); "
            "er setzt den Lauf dann fort."
        )
