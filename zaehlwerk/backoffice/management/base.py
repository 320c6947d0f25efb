import argparse
import sys
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import Any, TextIO

import msgspec
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from zaehlwerk.core import german
from zaehlwerk.core.business_date import refuse_future_in_production
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.memory import collect_garbage_less_often
from zaehlwerk.core.validators import validate_day


def iso_date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
        validate_day(day)
    except (ValueError, ValidationError):
        raise argparse.ArgumentTypeError(
            f"„{text}“ ist kein gültiges Datum. Bitte wie 2026-02-10 schreiben."
        ) from None
    return day


def number_within(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text[:12]) <= most):
            raise argparse.ArgumentTypeError(f"Erwartet wird eine ganze Zahl von {least} bis {most}.")
        return int(text)

    return parse


@cache
def require_database() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refusal(
            "Die Datenbank ist nicht eingerichtet oder veraltet. Bitte zuerst ausführen: zaehlwerk migrate"
        )


def progress_bar() -> Progress:
    """Shows a progress bar on standard error, if that is a terminal."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    return Progress(
        *columns, console=console, transient=True, redirect_stdout=False, disable=not console.file.isatty()
    )


def _terminal() -> TextIO | None:
    """Returns the stream on which a person would see a question. A script has none."""
    if not (sys.stdin and sys.stdin.isatty()):
        return None
    return next((stream for stream in (sys.stderr, sys.stdout) if stream.isatty()), None)


class ProductCommand(BaseCommand):
    """A refusal ends it with one message on standard error."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--no-color", "--force-color",
    }  # fmt: skip
    serves_pages = False

    def run_from_argv(self, argv: list[str]) -> None:
        if not self.serves_pages:
            collect_garbage_less_often()
        super().run_from_argv(argv)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            self._check_business_date(options)
            return super().execute(*args, **options)
        except Refusal as refusal:
            if not self._called_from_command_line or options.get("traceback"):  # type: ignore[attr-defined]
                raise CommandError(str(refusal)) from refusal
            raise SystemExit(str(refusal)) from None

    def _check_business_date(self, options: dict[str, Any]) -> None:
        day, today = options.get("date"), timezone.localdate()
        if day is None or day <= today:
            return
        refuse_future_in_production(day)
        may_ask = self._called_from_command_line and not options.get("no_input")  # type: ignore[attr-defined]
        if may_ask and (terminal := _terminal()):
            terminal.write(
                f"Der {german.day(day)} liegt in der Zukunft; heute ist der {german.day(today)}. "
                "Was zu diesem Tag gebucht oder versandt wird, lässt sich nicht zurücknehmen.\n"
                "Trotzdem fortfahren? [j/N] "
            )
            terminal.flush()
            if sys.stdin.readline().strip().lower() not in ("j", "ja"):
                raise Refusal("Abgebrochen. Es wurde nichts geändert.")

    @staticmethod
    def add_date(parser: argparse.ArgumentParser) -> None:
        parser.add_argument(
            "--date", type=iso_date, metavar="JJJJ-MM-TT", help="Geschäftstag (Vorgabe: heute)"
        )
        parser.add_argument(
            "--no-input", action="store_true", help="bei einem Geschäftstag in der Zukunft nicht nachfragen"
        )

    def write_json(self, record: Any) -> None:
        self.stdout.write(msgspec.json.encode(record).decode())
