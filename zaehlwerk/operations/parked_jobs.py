"""Tries the nightly jobs again that a Klärfall has parked."""

from collections.abc import Collection
from datetime import date

from celery import shared_task
from django.utils import timezone

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import batched
from zaehlwerk.operations.nightly.isolation import do_job
from zaehlwerk.operations.nightly.jobs import JOBS


def retry(case_ids: Collection[int], today: date) -> int:
    """Does the parked jobs now instead of tonight. Returns how many Klärfälle that settled."""
    tried = list(having(Clarification.objects.open().values_list("job", "contract"), "pk", case_ids))
    left = 0
    for name, job in JOBS.items():
        for ids in batched(
            sorted(contract for parked_in, contract in tried if parked_in == name), job.chunk_size
        ):
            left += len(do_job(name, ids, today).obstacles)
    return len(tried) - left


@shared_task(name="clarifications.retry")
def retry_now(*case_ids: int) -> None:
    retry(case_ids, timezone.localdate())
