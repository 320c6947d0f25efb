"""A clerk lets bills pass that were held for review or for a rate that they only itemise."""

from collections.abc import Collection
from typing import Any

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched

PERMISSION = "clarifications.release_bill"


def release(case_ids: Collection[int], user: Any) -> int:
    held = Clarification.objects.releasable()
    return sum(held.filter(pk__in=ids).update(released_by=user) for ids in batched(case_ids, BATCH))
