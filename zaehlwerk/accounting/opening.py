"""The balances that a takeover brings into the general ledger.

The old system has booked their revenue and declared their VAT, so each goes against a clearing account,
with no tax. A month takes up whatever has come or was corrected since the last closing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Count, QuerySet

from zaehlwerk.accounting.models import BookedOpening, Purpose
from zaehlwerk.billing.models import Takeover
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.models import ClosedMonth
from zaehlwerk.takeovers.models import OldItem, OldKind
from zaehlwerk.takeovers.models.accounts import billed_by_old_system

Amounts = dict[tuple[Purpose, Decimal], Decimal]
"""By the other account and its VAT rate. A positive amount debits the Sammeldebitor."""


@dataclass(frozen=True, slots=True)
class OpeningBalances:
    receivables: Decimal
    open_installments: Decimal
    """Demanded for a period that is still to be billed, and so no receivable of the general ledger."""
    credits: Decimal
    securities: Decimal
    advances: tuple[taxes.Part, ...]
    """The Abschläge received, by VAT rate."""

    @property
    def amounts(self) -> Amounts:
        amounts = {(Purpose.ADVANCES, rate): net for rate, net, _ in self.advances}
        amounts[Purpose.DEPOSITS, ZERO] = self.securities
        amounts[Purpose.TAKEOVER, ZERO] = self.receivables - self.credits - sum(amounts.values())
        return amounts


def balances(day: date = date.max) -> OpeningBalances:
    """Returns what was taken over by the end of this day."""
    items = OldItem.objects.in_force().filter(entry__date__lte=day)
    by_kind = dict(items.order_by().values_list("kind").annotate(sum=euro_sum("amount")))
    credits, securities = by_kind.pop(OldKind.CREDIT, ZERO), by_kind.pop(OldKind.SECURITY, ZERO)
    installments = items.filter(kind=OldKind.INSTALLMENT)
    billed = installments.filter(billed_by_old_system()).aggregate(sum=euro_sum("amount"))["sum"]
    unbilled = by_kind.get(OldKind.INSTALLMENT, ZERO) - billed
    parts = list(_advances(_with_advances().filter(date__lte=day)))
    nets, vats = sum_by((rate, net) for rate, net, _ in parts), sum_by((rate, vat) for rate, _, vat in parts)
    return OpeningBalances(
        receivables=sum(by_kind.values(), ZERO) - unbilled,
        open_installments=unbilled,
        credits=credits,
        securities=securities,
        advances=tuple((rate, nets[rate], vats[rate]) for rate in sorted(nets, reverse=True)),
    )


def first_day() -> date | None:
    """Returns the day of the first takeover of Abschläge received, which are no entries."""
    return _with_advances().order_by("date").values_list("date", flat=True).first()


def changes_in(month: Period) -> Amounts:
    first_open_day = ClosedMonth.first_open_day()
    if month.start < first_open_day:
        return _booked(BookedOpening.objects.filter(month=month.start))
    is_next = month.start == first_open_day
    before = _booked(BookedOpening.objects.all()) if is_next else balances(month.start - DAY).amounts
    return sum_by([*balances(month.end).amounts.items(), *((key, -amount) for key, amount in before.items())])


def note_as_booked(month: Period) -> None:
    """Call it just before the month is closed."""
    BookedOpening.objects.bulk_create(
        BookedOpening(month=month.start, purpose=purpose, vat_rate=rate, amount=amount)
        for (purpose, rate), amount in changes_in(month).items()
        if amount
    )


def _with_advances() -> QuerySet[Takeover]:
    # Release 0.1 stored no rate, and left the opening balances of its takeovers to the accountant.
    return Takeover.objects.filter(paid__gt=0, vat_rate__isnull=False)


def _advances(takeovers: QuerySet[Takeover]) -> Iterator[taxes.Part]:
    """Rounds each contract's VAT by itself, as its bill will when it deducts the sum."""
    alike: Any = takeovers.order_by().values_list("paid", "vat_rate").annotate(count=Count("pk"))
    for paid, rate, count in alike:
        _, net, vat = taxes.within(paid, rate)
        yield rate, count * net, count * vat


def _booked(rows: QuerySet[BookedOpening]) -> Amounts:
    return sum_by(((Purpose(each.purpose), each.vat_rate), each.amount) for each in rows)
