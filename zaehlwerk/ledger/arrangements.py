"""Deferrals and rates."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.period import add_months
from zaehlwerk.core.rounding import ZERO, rounded
from zaehlwerk.ledger.models import Arrangement

Schedule = list[tuple[date, Decimal]]


def monthly_rates(total: Decimal, months: int, first_day: date) -> Schedule:
    """Splits a total into equal monthly rates, with the odd cents in the earliest."""
    cents, odd = divmod(int(total * 100), months)
    rates = [cents + 1] * odd + [cents] * (months - odd)
    return [(add_months(first_day, n), Decimal(rate).scaleb(-2)) for n, rate in enumerate(rates)]


def remaining(contract_ids: Iterable[int]) -> dict[Arrangement, Decimal]:
    running = Arrangement.objects.filter(contract__in=list(contract_ids), ended_on=None)
    return {each: rounded(each.rest) for each in running.annotate(rest=euro_sum("entries__open"))}


def refit(before: Mapping[Arrangement, Decimal]) -> None:
    """Adapts agreed rates to a corrected debt. They keep their size, and there are more or fewer of them."""
    for arrangement, rest in remaining(each.contract_id for each in before).items():
        arrangement.schedule = _resized(arrangement.schedule, rest - before[arrangement])
        arrangement.save()


def _resized(schedule: Sequence[tuple[date, Decimal]], change: Decimal) -> Schedule:
    rates, left = [], sum((amount for _, amount in schedule), ZERO) + change
    usual = schedule[0][1] if len(schedule) > 1 else left
    for day, amount in schedule:
        if left > 0:
            rates.append((day, min(left, amount if len(schedule) > 1 else usual)))
            left -= rates[-1][1]
    while left > 0:
        rates.append((add_months(rates[-1][0], 1), min(left, usual)))
        left -= rates[-1][1]
    return rates or [(schedule[0][0], ZERO)]
