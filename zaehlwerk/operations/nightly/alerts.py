"""Somebody hears of a night that failed or never began."""

from datetime import date, datetime, time

from django.conf import settings
from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents import mail_queue
from zaehlwerk.documents.mail_server import MailServer
from zaehlwerk.documents.models import QueuedMail
from zaehlwerk.operations.nightly.jobs import STEPS
from zaehlwerk.workflows.models import Alert, Run

# By then clerks start work and count on the night's results.
DUE_BY = time(7)


def whole_runs(day: date) -> list[Run]:
    return [run for run in Run.objects.filter(date=day) if run.steps == list(STEPS)]


def trouble(now: datetime) -> str:
    """Returns what is wrong with today's run, or an empty text."""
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
    alert(run.date, _broken_off(run))


def _broken_off(run: Run) -> str:
    return f"Der {run} wurde abgebrochen. {run.error}"


def alert(day: date, text: str) -> None:
    """Mails each text once, and at once. A mail that fails stays in the queue."""
    mail_queue.send(_queue_alert(day, text), MailServer())


@transaction.atomic
def _queue_alert(day: date, text: str) -> list[QueuedMail]:
    supplier = Supplier.objects.first()
    if not (supplier and Alert.objects.get_or_create(date=day, text=text)[1]):
        return []
    advice = "Ein neuer Lauf holt alles nach: unter „Nachtläufe“ oder mit „zaehlwerk nightly“."
    return [
        mail_queue.queue(address, "Zählwerk: Der Nachtlauf braucht Hilfe", f"{text}\n\n{advice}")
        for address in settings.ALERT_EMAILS or [supplier.email]
    ]
