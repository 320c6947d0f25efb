from argparse import ArgumentParser, ArgumentTypeError
from collections import Counter
from typing import Any

from django.db.models import Count, Min
from django.utils import timezone

from zaehlwerk.backoffice.management.base import ProductCommand, iso_date, progress_bar, require_database
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.operations.nightly.foreground import run_night
from zaehlwerk.operations.nightly.jobs import JOBS, STEPS
from zaehlwerk.workflows.models import Run

MAX_DAYS = 3660


def step_names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in STEPS:
            raise ArgumentTypeError(f"Den Schritt „{name}“ gibt es nicht. Möglich sind: {', '.join(STEPS)}.")
    return names


class Command(ProductCommand):
    help = "Führt den Nachtlauf aus und wartet, bis er fertig ist."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_date(parser)
        parser.add_argument(
            "--since", type=iso_date, metavar="JJJJ-MM-TT", help="jeden Tag ab diesem ausführen"
        )
        parser.add_argument("--only", type=step_names, metavar="SCHRITT,…", help=", ".join(STEPS))

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        last = options["date"] or timezone.localdate()
        first = options["since"] or last
        days = (last - first).days + 1
        if not 1 <= days <= MAX_DAYS:
            raise Refusal(f"--since muss am {german.day(last)} oder bis zu zehn Jahre davor liegen.")

        chunks: Counter[tuple[int, str]] = Counter()
        for day in (first + n * DAY for n in range(days)):
            with progress_bar() as progress:
                bar = progress.add_task(german.day(day), total=None)

                def watch(run: Run, bar: Any = bar, progress: Any = progress) -> None:
                    left = run.chunks.aggregate(job=Min("job"), count=Count("pk"))
                    if left["job"]:
                        key = run.pk, left["job"]
                        chunks[key] = max(chunks[key], left["count"])
                        text = f"{german.day(run.date)} {STEPS[JOBS[left['job']].step]}"
                        progress.update(
                            bar, description=text, total=chunks[key], completed=chunks[key] - left["count"]
                        )

                run = run_night(day, options["only"] or STEPS, watch)
            if run.counts or day == last:
                self.stdout.write(f"{run}: {run.summary}.")
