"""What the end of supply does to a contract, whatever its cause."""

from datetime import date

from django.db.models import Q

from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.campaigns.models import BindingState
from zaehlwerk.contracts.models import Contract, EndReason
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind

LEFT = "Der Vertrag endet vorher"
SWITCHED = "Der Tarif wechselt vorher"


def end_supply(contract: Contract, last_day: date, reason: EndReason, received_on: date, today: date) -> None:
    """Ends a locked contract's supply. A last day before the start voids the contract."""
    if contract.is_finished:
        raise Refusal("Der Vertrag ist beendet und abgerechnet.")
    if contract.supply_end and contract.supply_end < last_day:
        raise Refusal(f"Der Vertrag endet schon am {german.day(contract.supply_end)}.")
    if contract.billed_until and last_day <= contract.billed_until:
        raise Refusal(
            f"Der Vertrag ist bis zum {german.day(contract.billed_until)} abgerechnet und kann frühestens am "
            f"{german.day(contract.unbilled_from)} enden. "
            "Für ein früheres Ende bitte die Rechnung stornieren."
        )
    contract.supply_end = max(last_day, contract.supply_start - DAY)
    contract.end_reason, contract.notice_received_on = reason, received_on
    is_void = contract.supply_end < contract.supply_start
    if is_void:
        contract.billed_until = contract.supply_end
        InstallmentPlan.objects.filter(contract=contract, replaced_from=None).update(
            replaced_from=contract.supply_start
        )
    contract.save()
    bindings = contract.bindings.filter(starts_on__gt=last_day)
    bindings.exclude(standing=BindingState.VOID).update(standing=BindingState.VOID, remark=LEFT)
    if change := contract.tariff_changes.filter(is_applied=False, day__gt=last_day).first():
        bindings.filter(remark=SWITCHED).update(remark=LEFT)
        promised = change.tariff.bonuses.values("name")
        contract.bonuses.filter(name__in=promised, granted_for=None, earned_on__gte=change.day).delete()
        change.delete()
    lapsing = Q() if is_void or reason is EndReason.WITHDRAWAL else Q(earned_on__gt=last_day)
    if is_void or reason.is_customers_doing:
        contract.bonuses.filter(lapsing).update(forfeited=True)

    books = Books([contract.pk], today)
    too_late = contract.entries.filter(
        kind=EntryKind.INSTALLMENT, due_date__gt=last_day, reversal=None, collecting=False
    )
    books.reverse(list(too_late), EntryKind.REVERSAL, "Entfällt")
    books.settle(contract.pk)
    books.save()
