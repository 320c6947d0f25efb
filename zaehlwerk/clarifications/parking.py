from collections.abc import Collection, Mapping
from datetime import date

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.errors import Obstacle


def reconcile(job: str, tried: Collection[int], obstacles: Mapping[int, Obstacle], today: date) -> None:
    """Makes a job's open Klärfälle say what it has just found. While the reason stays, so does the case."""
    new, gone, changed = dict(obstacles), [], []
    for case in Clarification.objects.open().filter(job=job, contract__in=tried):
        found = obstacles.get(case.contract_id)
        if found is None or found.reason != case.reason:
            gone.append(case.pk)
            continue
        del new[case.contract_id]
        if found.figures != case.figures:
            case.released_by = None
        if (found.text, found.figures) != (case.text, case.figures):
            case.text, case.figures = found.text, found.figures
            changed.append(case)
    update_rows(changed, "text", "figures", "released_by")
    Clarification.objects.filter(pk__in=gone).update(resolved_on=today)
    Clarification.objects.bulk_create(
        [
            Clarification(
                contract_id=contract_id,
                job=job,
                reason=found.reason,
                text=found.text,
                figures=found.figures,
                opened_on=today,
            )
            for contract_id, found in new.items()
        ],
        ignore_conflicts=True,
    )
