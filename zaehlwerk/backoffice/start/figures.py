"""The start page's table of Klärfälle and its charts."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, Q

from zaehlwerk.backoffice.charts import Bar, Chart, chart
from zaehlwerk.billing.models import Bill
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core import german
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.period import add_months
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.ages import ages
from zaehlwerk.ledger.models import Entry

MONTHS_SHOWN = 7


def clarifications(today: date) -> dict[str, Any]:
    week, month = today - timedelta(days=7), today - timedelta(days=28)
    columns: dict[str, dict[str, date]] = {
        "bis 7 Tage": {"opened_on__gte": week},
        "8–28 Tage": {"opened_on__lt": week, "opened_on__gte": month},
        "älter": {"opened_on__lt": month},
    }
    counters = {f"age{n}": Count("pk", filter=Q(**lookups)) for n, lookups in enumerate(columns.values())}
    by_reason: Any = (
        Clarification.objects.open().values_list("reason").annotate(**counters).order_by("reason")
    )
    rows = [
        (
            Reason(reason).label,
            list_url(Clarification, reason__exact=reason),
            [
                (count, list_url(Clarification, reason__exact=reason, **lookups))
                for count, lookups in zip(counts, columns.values(), strict=True)
            ],
        )
        for reason, *counts in by_reason
    ]
    return {"ages": list(columns), "rows": rows}


def billing(today: date) -> Chart:
    firsts = [add_months(today.replace(day=1), n) for n in range(1 - MONTHS_SHOWN, 1)]
    months = {first: {"date__gte": first, "date__lt": add_months(first, 1)} for first in firsts}
    sums = Bill.objects.filter(date__gte=firsts[0]).aggregate(
        **{str(first): euro_sum("gross", filter=Q(**lookups)) for first, lookups in months.items()}
    )
    return chart(
        "Abgerechnet, brutto",
        (
            Bar(
                german.month(first),
                sums[str(first)],
                german.euro(sums[str(first)]),
                list_url(Bill, **lookups),
            )
            for first, lookups in months.items()
        ),
    )


def receivables(today: date) -> Chart:
    by_age = ages(today)
    sums = Entry.objects.unsettled().aggregate(
        **{age.slug: euro_sum("open", filter=age.rows) for age in by_age}
    )
    return chart(
        "Forderungen nach Alter",
        (
            Bar(age.label, sums[age.slug], german.euro(sums[age.slug]), list_url(Entry, alter=age.slug))
            for age in by_age
        ),
    )


def dunning(today: date) -> Chart:
    counts = dict(Case.objects.open().values_list("stage").annotate(Count("pk")))
    return chart(
        "Mahnfälle nach Stufe",
        (
            Bar(
                stage.label,
                count,
                german.number(count),
                list_url(Case, stand="offen", stage__exact=stage.value),
            )
            for stage in Stage
            for count in [counts.get(stage, 0)]
        ),
    )


CHARTS: list[tuple[str, Callable[[date], Chart]]] = [
    ("billing.view_bill", billing),
    ("ledger.view_entry", receivables),
    ("dunning.view_case", dunning),
]
