"""Another tariff for a running contract. The billing period goes on, so one bill covers both."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.campaigns.models import BindingState
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, TariffChange
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.lifecycle import admission, bonuses, confirmation
from zaehlwerk.workflows.lifecycle.ending import SWITCHED


@transaction.atomic
def change_tariff(
    contract_id: int,
    tariff: Tariff,
    day: date | None,
    today: date,
    *,
    waive_term: bool = False,
    checked: bool = False,
) -> date:
    """Agrees a change of tariff, and returns its first day.

    `checked` says that the clerk has seen to what the tariff asks for: a credit check or interruptible
    supply.
    """
    contract = Contract.objects.locked(contract_id)
    if found := _hindrances(contract, tariff, today, checked):
        raise Refusal("\n".join(found))
    earliest = max(today + DAY, contract.unbilled_from, contract.term_start + DAY)
    if not waive_term:
        earliest = max(earliest, next_termination(contract.commitment, today).ends_on + DAY)
    if day and day < earliest:
        raise Refusal(f"Der neue Tarif kann frühestens ab dem {german.day(earliest)} gelten.")
    guarantee = contract.guaranteed_days
    change = TariffChange.objects.create(
        contract=contract,
        agreed_on=today,
        day=day or earliest,
        old_tariff=contract.tariff,
        old_terms=contract.terms_in_force,
        old_priced_at=contract.priced_at,
        old_guarantee_start=guarantee.start if guarantee else None,
        old_guarantee_end=guarantee.end if guarantee else None,
        tariff=tariff,
        priced_at=confirmation.price_day(tariff, day or earliest, today),
    )
    contract.bindings.filter(starts_on__gte=change.day).exclude(standing=BindingState.VOID).update(
        standing=BindingState.VOID, remark=SWITCHED
    )
    # Not merely forfeited, as taking back a later notice would revive them.
    unearned = contract.bonuses.filter(granted_for=None, earned_on__gte=change.day)
    lapsed = list(map(str, unearned))
    unearned.delete()
    bonuses.promise(contract, tariff, change.day)
    record(
        contract, today, f"Tarifwechsel vereinbart: {change}. {' '.join(f'{x} entfällt.' for x in lapsed)}"
    )
    _confirm(change, today, lapsed)
    return change.day


def confirm_carried(change: TariffChange, today: date) -> None:
    """Confirms a change that was still ahead and has followed the contract to its new home."""
    record(change.contract, today, f"Tarifwechsel übernommen: {change}.")
    _confirm(change, today)


def _confirm(change: TariffChange, today: date, lapsed: Sequence[str] = ()) -> None:
    # A copy for the letter; the stored contract moves over on the day.
    contract = Contract.objects.locked(change.contract_id)
    _move_over(contract, change)
    contract.withdrawal_until = None
    confirmation.confirm(contract, None, today, lapsed=lapsed)


def _hindrances(contract: Contract, tariff: Tariff, today: date, checked: bool) -> list[str]:
    if contract.supply_end:
        return ["Das Ende dieses Vertrags steht fest. Bitte einen neuen Auftrag erfassen."]
    if ahead := contract.tariff_changes.filter(is_applied=False).first():
        return [f"Es ist schon ein Wechsel vereinbart: {ahead}."]
    if (
        tariff == contract.tariff
        or tariff.commodity != contract.tariff.commodity
        or tariff.supply == Supply.SUBSTITUTE
    ):
        return ["Bitte einen anderen Tarif derselben Sparte wählen, aber keine Ersatzversorgung."]
    by_email = contract.customer.takes_email_on(today)
    hindrances = [
        *admission.exceeded(tariff, contract.expected_kwh, contract.supply_point.capacity_kw),
        *admission.unmet(tariff, contract.customer, today, by_email=by_email, credit_checked=checked),
    ]
    if tariff.needs_interruptible and not checked:
        hindrances.append("Bitte bestätigen, dass die Versorgung unterbrechbar ist.")
    return hindrances


def _move_over(contract: Contract, change: TariffChange) -> None:
    contract.tariff, contract.terms, contract.priced_at = change.tariff, None, change.priced_at
    contract.signed_on, contract.term_from = change.agreed_on, change.day
    contract.term_until = contract.guarantee_until = contract.guaranteed_prices_of = None


def due(today: date) -> QuerySet[TariffChange]:
    return TariffChange.objects.filter(is_applied=False, day__lte=today)


@transaction.atomic
def apply(contract_ids: Collection[int], today: date) -> Outcome:
    contracts, outcome = {each.pk: each for each in Contract.objects.lock(contract_ids)}, Outcome()
    for change in due(today).filter(contract__in=contract_ids):
        _move_over(contracts[change.contract_id], change)
        contracts[change.contract_id].save()
        change.is_applied = True
        change.save()
        outcome.counts["Tarifwechsel"] += 1
    return outcome
