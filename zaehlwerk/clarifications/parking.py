from collections.abc import Collection, Mapping
from datetime import date

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.errors import Obstacle


def reconcile(job: str, tried: Collection[int], obstacles: Mapping[int, Obstacle], today: date) -> None:
    """Makes a job's open Klärfälle say what it has just found for these contracts."""
    current = {
        case.contract_id: case for case in Clarification.objects.open().filter(job=job, contract__in=tried)
    }
    unchanged = {
        contract_id
        for contract_id, obstacle in obstacles.items()
        if (case := current.get(contract_id)) and (case.reason, case.text) == (obstacle.reason, obstacle.text)
    }
    if gone := [case.pk for contract_id, case in current.items() if contract_id not in unchanged]:
        Clarification.objects.filter(pk__in=gone).update(resolved_on=today)
    Clarification.objects.bulk_create(
        [
            Clarification(
                contract_id=contract_id, job=job, reason=found.reason, text=found.text, opened_on=today
            )
            for contract_id, found in obstacles.items()
            if contract_id not in unchanged
        ],
        ignore_conflicts=True,
    )
