"""Tries the nightly jobs again that a Klärfall has parked."""

from collections.abc import Collection
from datetime import date

from celery import shared_task
from django.utils import timezone

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import batched
from zaehlwerk.documents import mail_server
from zaehlwerk.operations.nightly.isolation import do_job
from zaehlwerk.operations.nightly.jobs import JOBS


def needs_mail_server(case_ids: Collection[int]) -> bool:
    """Tells whether `retry` would wait for the mail server, which no request may do."""
    jobs = having(Clarification.objects.open().values_list("job", flat=True), "pk", case_ids)
    return mail_server.is_configured() and "dispatch" in jobs


def retry(case_ids: Collection[int], today: date) -> int:
    """Does the parked jobs now instead of tonight. Returns how many Klärfälle that settled."""
    tried = list(having(Clarification.objects.open().values_list("job", "contract"), "pk", case_ids))
    left = 0
    mail_server.forget_outage()
    for name, job in JOBS.items():
        for ids in batched(
            sorted(contract for parked_in, contract in tried if parked_in == name), job.chunk_size
        ):
            left += len(do_job(name, ids, today).obstacles)
    return len(tried) - left


@shared_task(name="clarifications.retry")
def retry_now(*case_ids: int) -> None:
    retry(case_ids, timezone.localdate())
