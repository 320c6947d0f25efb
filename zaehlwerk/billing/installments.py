"""Turning Abschlagspläne into open items."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.core import german
from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.clocks import payable_on
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.takeovers.installments import months_demanded_by_old_system
from zaehlwerk.tariffs.catalog import load_rates

# Leaves time to release a direct debit even over Easter.
LEAD_TIME = timedelta(days=7)


def plans_due(until: date) -> QuerySet[InstallmentPlan]:
    return InstallmentPlan.objects.running().filter(next_due__lte=until)


@transaction.atomic
def raise_installments(contract_ids: Collection[int], today: date, until: date | None = None) -> Outcome:
    """Posts every Abschlag that is due by `until`, also those of nights that were missed."""
    until = until or today + LEAD_TIME
    books, supplier, rates, outcome = Books(contract_ids, today), Supplier.current(), load_rates(), Outcome()
    due = plans_due(until).filter(contract__among=contract_ids).order_by("first_due")
    plans = list(due.select_related("contract__supply_point", "notice").defer("notice__content"))
    demanded = months_demanded_by_old_system(plan.contract_id for plan in plans)
    for plan in plans:
        contract, days = plan.contract, plan.coming(until)
        plan.next_due = next(plan.dates_from(days[-1] + DAY))
        for day in days:
            if (
                not plan.installment
                or day < contract.unbilled_from
                or (contract.pk, day.replace(day=1)) in demanded
            ):
                continue
            books.post(
                contract.pk,
                EntryKind.INSTALLMENT,
                plan.installment,
                key=f"installment:{contract.pk}:{day}",
                text=(
                    f"{'Vorauszahlung' if contract.prepays_since and day.day == 1 else 'Abschlag'} "
                    f"{german.month(day)}"
                ),
                vat_rate=rates.vat(Commodity(contract.supply_point.commodity), day),
                due_date=day,
                # After missed nights, money that was there in time has still paid it in time.
                booked_on=min(day, today),
                notice=plan.notice,
                payable_on=_payable_on(plan, day, contract.land(supplier)),
            )
            outcome.counts["Abschläge"] += 1
        books.settle(contract.pk)
    books.save()
    update_rows(plans, "next_due")
    return outcome


def _payable_on(plan: InstallmentPlan, day: date, land: str) -> date | None:
    if plan.notice is None:
        return day
    return payable_on(day, plan.notice.received_on, land) if plan.notice.received_on else None
