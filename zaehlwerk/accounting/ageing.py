"""Open receivables by tariff and by how long they have been due."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from django.db.models import Q

from zaehlwerk.core.fields import euro_sum
from zaehlwerk.ledger.models import Entry

HEADERS = (
    "Tarif", "Nicht fällig", "Gestundet", "1–30 Tage", "31–60 Tage", "61–90 Tage", "91–365 Tage", "Älter",
    "Forderungen", "Guthaben",
)  # fmt: skip
_EDGES = (0, 30, 60, 90, 365)


def ageing(today: date) -> list[list[str | Decimal]]:
    """A row for each tariff, then the sums."""
    owed, deferred = Q(open__gt=0), Q(arrangement__isnull=False, arrangement__ended_on=None)
    past = [Q(payable_on__lt=today - timedelta(days=days)) for days in _EDGES]
    columns = [
        owed & ~deferred & ~past[0],
        owed & deferred,
        *(owed & ~deferred & older & ~much_older for older, much_older in pairwise(past)),
        owed & ~deferred & past[-1],
        owed,
        ~owed,
    ]
    sums = {f"sum{n}": euro_sum("open", filter=column) for n, column in enumerate(columns)}
    tariff = "contract__tariff__name"
    rows = list(Entry.objects.unsettled().values(tariff).annotate(**sums).order_by(tariff))
    return [
        *([row[tariff], *(row[name] for name in sums)] for row in rows),
        ["Zusammen", *(sum((row[name] for row in rows), Decimal(0)) for name in sums)],
    ]
