"""A throw-away installation for a benchmark. DATABASE_URL must name an empty database; without it, SQLite."""

import atexit
import os
import shutil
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
    seconds = time.perf_counter() - start
    print(f"{what}: {count} in {seconds:.1f} s, {count / seconds:.0f} a second")
