"""Somebody hears of a night that failed or never began."""

import logging
from datetime import date, datetime, time

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.operations.nightly.jobs import STEPS
from zaehlwerk.workflows.models import Alert, Run

logger = logging.getLogger(__name__)

# By then clerks start work and count on the night's results.
DUE_BY = time(7)


def whole_runs(day: date) -> list[Run]:
    return [run for run in Run.objects.filter(date=day) if run.steps == list(STEPS)]


def trouble(now: datetime) -> str:
    """What is wrong with today's run, if anything."""
    runs = whole_runs(now.date())
    if any(run.finished_at and not run.error for run in runs):
        return ""
    if runs and runs[0].error:
        return _broken_off(runs[0])
    if now.time() < DUE_BY:
        return ""
    return (
        f"Der Lauf vom {german.day(now.date())} {'ist noch nicht fertig' if runs else 'hat nicht begonnen'}."
    )


def report_failure(run: Run) -> None:
    try:
        alert(run.date, _broken_off(run))
    except OSError:
        logger.exception("The alert for run %s could not be sent", run.pk)


def _broken_off(run: Run) -> str:
    return f"Der {run} wurde abgebrochen. {run.error}"


@transaction.atomic
def alert(day: date, text: str) -> None:
    """Once for each text. A mail that fails is not noted, and so is tried again."""
    supplier = Supplier.objects.first()
    if supplier and Alert.objects.get_or_create(date=day, text=text)[1]:
        advice = "Ein neuer Lauf holt alles nach: unter „Nachtläufe“ oder mit „zaehlwerk nightly“."
        send_mail(
            "Zählwerk: Der Nachtlauf braucht Hilfe",
            f"{text}\n\n{advice}",
            supplier.email,
            settings.ALERT_EMAILS or [supplier.email],
        )
