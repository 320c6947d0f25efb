"""python -m tests.town --seed 1 --households 100 --years 2"""

import math
import os
import sys
import time
from argparse import ArgumentParser
from datetime import date
from pathlib import Path

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.town.settings"
# The town lives in a database of its own, which is thrown away.
os.environ.pop("DATABASE_URL", None)
django.setup()

from tests.town.findings import story  # noqa: E402
from tests.town.town import Town  # noqa: E402

MOST_HOUSEHOLDS, MOST_YEARS = 3000, 10


def parse_arguments():
    parser = ArgumentParser(prog="python -m tests.town", description="Runs the simulated town.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--households", type=int, default=100)
    parser.add_argument("--years", type=float, default=2)
    parser.add_argument("--examples", type=int, default=1, help="stories to print for each kind of finding")
    parser.add_argument(
        "--story", action="append", default=[], metavar="VERTRAGSKONTO", help="print this too"
    )
    options = parser.parse_args()
    if not (1 <= options.households <= MOST_HOUSEHOLDS and 0.1 <= options.years <= MOST_YEARS):
        parser.error(f"a town has 1 to {MOST_HOUSEHOLDS} households and lives 0.1 to {MOST_YEARS} years")
    return options


def main():
    options = parse_arguments()
    # Every run crosses into 2027, for which the product ships no levies.
    start = date(2026 if math.ceil(options.years) == 1 else 2025, 10, 20)
    town = Town(options.seed, options.households, start, options.years, Path(os.environ["ZAEHLWERK_HOME"]))

    def show_progress(day):
        for kind, found in town.findings.by_kind.items():
            first = next(iter(found.values()))
            if first.day == day:
                print(f"{day}: {kind}: {first.detail}", file=sys.stderr)
        if day.day == 1:
            found = sum(map(len, town.findings.by_kind.values()))
            print(f"{day}: {found} findings, {time.process_time():.0f} s of CPU", file=sys.stderr)

    town.run(show_progress)
    replay = f"make town SEED={options.seed} HOUSEHOLDS={options.households} YEARS={options.years:g}"
    lines = [f"{count:7} {event}" for event, count in sorted(town.counts.items())]
    lines += [line for number in options.story for line in ("", *story(town.households[number]))]
    lines += town.findings.report(replay, options.examples)
    lines += [
        "",
        f"Seed {options.seed}, {town.start} to {town.end}: {town.account_months} account-months, "
        f"{len(town.findings.by_kind)} kinds of finding, {time.process_time():.0f} s of CPU.",
    ]
    print("\n".join(lines))
    return 1 if town.findings.by_kind else 0


sys.exit(main())
