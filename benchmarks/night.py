"""python -m benchmarks.night CONTRACTS: loading, a quiet night, and each step of a night that bills them all.

With REDIS_URL, name a Redis of its own and the number of workers to start.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from celery import current_app
from django.conf import settings
from django.db import transaction

from benchmarks.harness import command, show, timed
from benchmarks.peak import peak_megabytes
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.demo.files import as_csv, load_rows
from zaehlwerk.demo.history import set_up
from zaehlwerk.demo.households import households
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import Reading, Register
from zaehlwerk.operations.nightly.jobs import STEPS
from zaehlwerk.workflows.models import Run

QUIET, CUTOFF, NIGHT = date(2025, 10, 20), date(2025, 12, 31), date(2026, 1, 1)
PLAIN_ROWS = 20_000


def seconds_a_plain_row() -> dict[str, float]:
    """`bulk_create` of a narrow row and of a ledger's, each rolled back."""
    register, contract = Register.objects.earliest("pk"), Contract.objects.earliest("pk")
    days = dict.fromkeys(("date", "booked_on", "due_date"), NIGHT)
    makers = {
        Reading: lambda n: Reading(register=register, date=date.fromordinal(700_000 + n), value=Decimal(n)),
        Entry: lambda n: Entry(
            contract=contract, kind="fee", key=str(n), total=Decimal(n), open=Decimal(n), **days
        ),
    }
    seconds = {}
    for model, make in makers.items():
        start = time.perf_counter()
        with transaction.atomic():
            model.objects.bulk_create(map(make, range(PLAIN_ROWS)), BATCH)
            seconds[model.__name__] = (time.perf_counter() - start) / PLAIN_ROWS
            transaction.set_rollback(True)
        show(f"plain rows of {model.__name__}", PLAIN_ROWS, seconds[model.__name__] * PLAIN_ROWS)
    return seconds


@contextmanager
def worker(number: int) -> Iterator[None]:
    celery = f"{sys.executable} -m celery -q -A zaehlwerk.config worker -P solo -n benchmark{number}"
    with subprocess.Popen(celery.split()) as process:
        try:
            while not current_app.control.ping([f"celery@benchmark{number}"]):
                assert process.poll() is None
            yield
            print(f"peak of worker {number}: {peak_megabytes(process.pid)} MB")
        finally:
            process.terminate()


def night(what: str, count: int, day: date, *steps: str) -> float:
    command("nightly", "--date", day, "--only", ",".join(steps))
    run = Run.objects.latest("pk")
    assert run.finished_at
    seconds = (run.finished_at - run.started_at).total_seconds()
    show(what, count, seconds)
    return seconds


def main(count: int, workers: int, steps: list[str]) -> None:
    portfolio = [replace(each, cutoff=CUTOFF) for each in households(count, CUTOFF, 0)]
    set_up(CUTOFF, CUTOFF)
    file = Path(settings.HOME) / "contracts.csv"
    file.write_text(as_csv([each.row(CUTOFF) for each in portfolio]))
    with timed("contracts loaded", count):
        command("load", "contracts", file, "--date", CUTOFF)
    with timed("contracts' readings loaded", count):
        load_rows(
            "readings",
            [row for each in portfolio for day in (each.billed_until, CUTOFF) for row in each.readings(day)],
            CUTOFF,
        )
    with ExitStack() as stack:
        for number in range(workers):
            stack.enter_context(worker(number + 1))
        night("first night after loading", count, QUIET, *STEPS)
        night("night with nothing due", count, QUIET, *STEPS)
        before = seconds_a_plain_row()
        seconds = {step: night(step, count, NIGHT, step) for step in steps}
        after = seconds_a_plain_row()
    assert Bill.objects.count() == count
    for name in before:
        row = (before[name] + after[name]) / 2
        print(f"a bill costs {seconds['billing'] / count / row:.0f} plain rows of {name}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contracts", type=int)
    parser.add_argument("--workers", type=int, default=0)
    parser.add_argument("--documents", action="store_true", help="print and dispatch the bills too")
    options = parser.parse_args()
    main(
        options.contracts,
        options.workers,
        [step for step in STEPS if step != "documents" or options.documents],
    )
