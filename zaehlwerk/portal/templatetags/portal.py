from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from typing import Any

from django import template

from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import rounded
from zaehlwerk.workflows.selfservice.consumption import Month

register = template.Library()

# The plot within the chart's 328 × 190 units.
LEFT, TOP, HEIGHT, SLOT = 40, 10, 156, 24


@register.simple_tag
def current_supplier() -> Supplier | None:
    return Supplier.objects.first()


@register.filter
def roughly(amount: Decimal) -> str:
    """Formats an amount in whole euros, since a forecast has no cents."""
    return f"{german.number(rounded(abs(amount), 0))}\N{NO-BREAK SPACE}€"


@register.inclusion_tag("portal/parts/chart.html")
def chart(months: Sequence[Month]) -> dict[str, Any]:
    most = max(1, *(max(each.kwh, each.kwh_before or 0) for each in months))
    unit = 10 ** (len(str(most)) - 1)
    top = 2 * unit * ceil(most / (2 * unit))

    def bar(x: int, kwh: int) -> dict[str, int]:
        height = round(HEIGHT * kwh / top)
        return {"x": x, "y": TOP + HEIGHT - height, "height": height}

    return {
        "months": months,
        "has_before": any(each.kwh_before is not None for each in months),
        "lines": [bar(LEFT, kwh) | {"kwh": kwh} for kwh in (0, top // 2, top)],
        "slots": [
            {
                "name": german.MONTHS[each.days.start.month - 1][:3],
                "middle": x + SLOT // 2,
                "before": each.kwh_before is not None and bar(x + 3, each.kwh_before),
                "now": bar(x + SLOT // 2, each.kwh),
            }
            for x, each in zip(range(LEFT, LEFT + 12 * SLOT, SLOT), months, strict=False)
        ],
    }
