"""Open debts by how long they have been due."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.db.models import Q

_EDGES = (0, 30, 60, 90, 365)


@dataclass(frozen=True, slots=True)
class Age:
    slug: str
    label: str
    rows: Q


def ages(today: date) -> list[Age]:
    deferred = Q(arrangement__isnull=False, arrangement__ended_on=None)
    owed = Q(open__gt=0) & ~deferred
    past = {days: Q(payable_on__lt=today - timedelta(days=days)) for days in _EDGES}
    return [
        Age("nicht-faellig", "Nicht fällig", owed & ~past[0]),
        Age("gestundet", "Gestundet", Q(open__gt=0) & deferred),
        *(
            Age(f"bis-{most}", f"{least + 1}–{most} Tage", owed & past[least] & ~past[most])
            for least, most in pairwise(_EDGES)
        ),
        Age("aelter", "Älter", owed & past[_EDGES[-1]]),
    ]
