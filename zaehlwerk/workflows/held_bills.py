"""A clerk lets bills pass that were held for review."""

from collections.abc import Collection
from typing import Any

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.vocabulary import Reason

PERMISSION = "clarifications.release_bill"


def release(case_ids: Collection[int], user: Any) -> int:
    held = Clarification.objects.open().filter(reason=Reason.REVIEW)
    return sum(held.filter(pk__in=ids).update(released_by=user) for ids in batched(case_ids, BATCH))
