"""A clerk's correction of the open items and rates that were taken over, logged with its reason."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import add_months
from zaehlwerk.ledger.arrangements import Schedule
from zaehlwerk.ledger.kinds import ArrangementKind
from zaehlwerk.takeovers.models import OldItem, OldKind
from zaehlwerk.workflows.takeover import items, plans
from zaehlwerk.workflows.takeover.own_business import own_business


@transaction.atomic
def correct_item(old_id: int | None, new: OldItem, reason: str, today: date) -> None:
    """Puts an unsaved item in a stored one's place, or adds it. With an amount of 0 it withdraws the old."""
    contract = Contract.objects.locked(new.contract_id)
    old = contract.old_items.filter(pk=old_id or 0).select_related("entry").first()
    if old_id and old is None:
        raise Refusal("Dieser Posten ist inzwischen geändert worden. Bitte die Seite neu öffnen.")
    new.contract = contract
    _check(old, new, today)
    # The file that brought it stays recognisable, so loading that again does not undo the correction.
    new.digest, new.load_id = (old.digest, old.load_id) if old else ("", None)
    withdrawn = []
    if old and old.reference != new.reference:
        withdrawn.append(_withdrawn(old))
        new.digest = ""
    items.replace([old] if old else [], [new, *withdrawn], own_business([contract.pk]), today)
    change = (
        f"berichtigt: {_described(new)} statt {_described(old)}"
        if old
        else f"nachgetragen: {_described(new)}"
    )
    record(contract, today, f"Posten aus dem Altsystem {change}. Grund: {reason}")


def _check(old: OldItem | None, new: OldItem, today: date) -> None:
    if faults := [remedy for _, remedy in items.faults(new, today)]:
        raise Refusal("\n".join(faults))
    if not (old or new.amount):
        raise Refusal("Bitte einen Betrag angeben.")
    held = new.contract.securities.filter(released_on=None)
    if (
        new.kind == OldKind.SECURITY
        and new.amount
        and held.exclude(entry=old.entry_id if old else None).exists()
    ):
        raise Refusal("Der Vertrag hat schon eine Sicherheit.")
    if old and old.amount and items.is_billed_by_us(old):
        raise Refusal(items.ALREADY_BILLED)
    if not (old and old.entry):
        return
    if old.entry.collecting:
        raise Refusal("Dieser Posten wird gerade per Lastschrift eingezogen. Bitte den Auszug abwarten.")
    if old.entry.concessions.filter(reversal=None).exists():
        raise Refusal("Dieser Posten ist ganz oder zum Teil ausgebucht. Bitte das zuerst zurücknehmen.")
    if old.kind == OldKind.SECURITY and not held.filter(entry=old.entry).exists():
        raise Refusal("Diese Sicherheit ist schon aufgelöst.")


def _withdrawn(old: OldItem) -> OldItem:
    kept = ("contract_id", "load_id", "kind", "reference", "due_date", "digest")
    return OldItem(amount=0, **{name: getattr(old, name) for name in kept})


def _described(item: OldItem) -> str:
    disputed = f", {german.euro(item.disputed)} bestritten" if item.disputed else ""
    reminded = f", gemahnt am {german.day(item.reminded_on)}" if item.reminded_on else ""
    return f"{item}, fällig am {german.day(item.due_date)}{disputed}{reminded}"


@transaction.atomic
def correct_rates(
    contract_id: int,
    kind: ArrangementKind,
    total: Decimal,
    rate: Decimal,
    first_day: date,
    reason: str,
    today: date,
) -> None:
    """Replaces the rates from the old system by monthly ones. A total of 0 ends them."""
    contract = Contract.objects.locked(contract_id)
    if total > rate * plans.MOST_RATES:
        raise Refusal(f"Das wären mehr als {plans.MOST_RATES} Raten.")
    whole, rest = divmod(total, rate)
    amounts = [rate] * int(whole) + ([rest] if rest else [])
    schedule: Schedule = [(add_months(first_day, n), amount) for n, amount in enumerate(amounts)]
    old = contract.old_plans.order_by("pk").last()
    agreed = plans.AgreedRates(
        {kind: schedule} if schedule else {}, old.digest if old else "", old.load if old else None
    )
    result = plans.replace({contract_id: agreed}, own_business([contract_id]), today)
    if result.refused:
        raise Refusal(result.refused[contract_id])
    rates = (
        f"{kind.label} über {german.euro(total)} in {german.count(len(schedule), 'Rate', 'Raten')} ab dem "
        f"{german.day(first_day)}"
    )
    record(
        contract,
        today,
        f"Raten aus dem Altsystem berichtigt: {rates if schedule else 'keine mehr'}. Grund: {reason}",
    )
