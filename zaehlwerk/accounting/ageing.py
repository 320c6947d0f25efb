"""Open receivables by tariff and by how long they have been due."""

from datetime import date
from decimal import Decimal

from django.db.models import Q

from zaehlwerk.core.fields import euro_sum
from zaehlwerk.ledger.ages import ages
from zaehlwerk.ledger.models import Entry


def headers(today: date) -> list[str]:
    return ["Tarif", *(age.label for age in ages(today)), "Forderungen", "Guthaben"]


def ageing(today: date) -> list[list[str | Decimal]]:
    """Returns a row for each tariff, then the sums."""
    columns = [*(age.rows for age in ages(today)), Q(open__gt=0), Q(open__lt=0)]
    sums = {f"sum{n}": euro_sum("open", filter=column) for n, column in enumerate(columns)}
    tariff = "contract__tariff__name"
    rows = list(Entry.objects.unsettled().values(tariff).annotate(**sums).order_by(tariff))
    return [
        *([row[tariff], *(row[name] for name in sums)] for row in rows),
        ["Zusammen", *(sum((row[name] for row in rows), Decimal(0)) for name in sums)],
    ]
