"""A clerk lets held bills pass."""

from collections.abc import Collection
from datetime import date
from typing import Any

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.workflows.nightly.isolation import do_job
from zaehlwerk.workflows.nightly.jobs import JOBS

# More than this many wait for the next run.
AT_ONCE = JOBS["billing"].chunk_size


def release(case_ids: Collection[int], user: Any) -> int:
    return Clarification.objects.open().filter(pk__in=case_ids, reason=Reason.REVIEW).update(released_by=user)


def retry(case_ids: Collection[int], today: date) -> int:
    """Does the parked jobs now instead of tonight. Returns how many Klärfälle that settled."""
    cases = Clarification.objects.open().filter(pk__in=case_ids)
    tried = list(cases.values_list("job", "contract")[:AT_ONCE])
    left = 0
    for name in JOBS:
        if contract_ids := sorted(contract for job, contract in tried if job == name):
            left += len(do_job(name, contract_ids, today).obstacles)
    return len(tried) - left
