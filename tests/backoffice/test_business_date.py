"""A business date after today is refused in production, and asked about at a terminal."""

import os
import pty
import sys
from contextlib import contextmanager
from io import BytesIO

import pytest
import time_machine
from django.core.management import CommandError, get_commands, load_command_class

from tests.office import on
from zaehlwerk.backoffice.management.base import iso_date
from zaehlwerk.core.errors import Refusal
from zaehlwerk.imports.kinds import load
from zaehlwerk.operations.nightly.foreground import run_night
from zaehlwerk.workflows.models import Run

TODAY, TOMORROW = "2026-02-10", "2026-02-11"


@pytest.fixture(autouse=True)
def clock():
    # Half past midnight in Germany is still yesterday in UTC.
    with time_machine.travel(f"{TODAY} 00:30+01:00"):
        yield


def date_options():
    """Each option of each command that takes a date, with the arguments that its command needs."""
    for name, app in get_commands().items():
        if app.startswith("zaehlwerk"):
            actions = load_command_class(app, name).create_parser("zaehlwerk", name)._actions
            needed = [next(iter(each.choices or ["1"])) for each in actions if not each.option_strings]
            for action in actions:
                if action.type is iso_date or action.dest == "date":
                    yield name, *needed, action.option_strings[0]


def test_in_production_every_command_refuses_tomorrow(office, settings):
    settings.PRODUCTION = True
    options = list(date_options())
    assert {"nightly", "load", "demo", "accounts", "audit"} <= {option[0] for option in options}

    for option in options:
        with pytest.raises(CommandError, match=r"11.02.2026 liegt in der Zukunft|--since muss am 10.02.2026"):
            office.run(*option, TOMORROW)

    assert not Run.objects.exists()


def test_in_production_the_use_cases_refuse_it_too(office, settings):
    settings.PRODUCTION = True

    with pytest.raises(Refusal, match="Zukunft"):
        run_night(on(TOMORROW))
    with pytest.raises(Refusal, match="Zukunft"):
        load("readings", BytesIO(b""), on(TOMORROW))


def test_a_mistyped_year_posts_nothing_and_today_runs(office, settings):
    office.contract("A", "2026-02-01", "2027-01-31", Abschlag=100)
    settings.PRODUCTION = True

    with pytest.raises(CommandError):
        office.run("nightly", "--date", "2062-02-10", "--since", TODAY, "--no-input")
    assert office.account("A")["balance"] == "0.00"

    office.night(TODAY, only="installments")
    assert office.account("A")["balance"] == "100.00"


@contextmanager
def terminal(monkeypatch, typed, streams):
    """Connects these standard streams to a terminal, and gives a function that returns what it shows."""
    keyboard, device = pty.openpty()
    os.write(keyboard, typed.encode())
    os.set_blocking(keyboard, False)
    with (
        os.fdopen(device) as reading,
        os.fdopen(os.dup(device), "w") as writing,
        monkeypatch.context() as patch,
    ):
        for name in streams:
            patch.setattr(sys, name, reading if name == "stdin" else writing)
        yield lambda: os.read(keyboard, 10_000).decode()
    os.close(keyboard)


def start_from_shell(*arguments):
    command = load_command_class("zaehlwerk.backoffice", "nightly")
    command._called_from_command_line = True
    options = command.create_parser("zaehlwerk", "nightly").parse_args(["--only", "readings", *arguments])
    command.execute(**vars(options))


@pytest.mark.parametrize("typed", ["\n", "nein\n", "\x04"])
def test_a_terminal_asks_and_takes_silence_for_no(office, monkeypatch, typed):
    with terminal(monkeypatch, typed, ["stdin", "stderr"]) as screen:
        with pytest.raises(SystemExit, match="Abgebrochen"):
            start_from_shell("--date", "2062-02-10")
        assert "Der 10.02.2062 liegt in der Zukunft; heute ist der 10.02.2026" in screen()

    assert not Run.objects.exists()


@pytest.mark.parametrize(
    ("typed", "streams", "arguments"),
    [
        ("ja\n", ["stdin", "stderr"], ["--date", TOMORROW]),
        ("nein\n", ["stdin", "stderr"], ["--date", TODAY]),
        ("nein\n", ["stdin", "stderr"], ["--date", TOMORROW, "--no-input"]),
        ("nein\n", ["stdin"], ["--date", TOMORROW]),
        ("nein\n", [], ["--date", TOMORROW]),
    ],
    ids=["agreed", "today", "flag", "script that captures the output", "cron"],
)
def test_outside_production_it_runs(office, monkeypatch, typed, streams, arguments):
    with terminal(monkeypatch, typed, streams):
        start_from_shell(*arguments)

    assert Run.objects.get().date == on(arguments[1])
