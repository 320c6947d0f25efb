import pytest
import time_machine
from django.core.management import CommandError

from zaehlwerk.operations.nightly import runner
from zaehlwerk.workflows.models import Run


def at(clock):
    return time_machine.travel(f"2026-02-10 {clock}+01:00")


def test_a_night_that_never_began_is_reported_once(office, mailoutbox, settings):
    settings.ALERT_EMAILS = ["it@stadtwerk.example"]
    office.night("2026-02-10", only="billing")
    with at("06:59"):
        office.run("watch")

    for clock in ("07:00", "08:00"):
        with at(clock), pytest.raises(CommandError, match="hat nicht begonnen"):
            office.run("watch")

    assert [(mail.to, mail.body[:47]) for mail in mailoutbox] == [
        (["it@stadtwerk.example"], "Der Lauf vom 10.02.2026 hat nicht begonnen.\n\nEi")
    ]


def test_a_start_that_beat_missed_is_made_up_for_once(office, mailoutbox):
    with at("00:55"):
        runner.keep_going()
    assert not Run.objects.exists()

    for clock in ("05:00", "05:05"):
        with at(clock):
            runner.keep_going()
    with at("07:00"):
        office.run("watch")

    assert (Run.objects.count(), mailoutbox) == (1, [])
