"""A throw-away installation for a benchmark. DATABASE_URL must name an empty database; without it, SQLite."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.management import call_command

os.environ["ZAEHLWERK_HOME"] = tempfile.mkdtemp(prefix="zaehlwerk-benchmark-")
os.environ["DJANGO_SETTINGS_MODULE"] = "zaehlwerk.config.settings"
atexit.register(shutil.rmtree, os.environ["ZAEHLWERK_HOME"])
django.setup()
call_command("migrate", verbosity=0)


@contextmanager
def timed(what: str, count: int) -> Iterator[None]:
    start = time.perf_counter()
    yield
    show(what, count, time.perf_counter() - start)


def show(what: str, count: int, seconds: float) -> None:
    print(f"{what}: {count} in {seconds:.1f} s, {count / seconds:.0f} a second", flush=True)


def command(*arguments: object) -> None:
    """In a process of its own, started afresh, so that the memory is the command's alone."""
    subprocess.run([sys.executable, "-m", "benchmarks.peak", *map(str, arguments)], check=True)
