"""Telling each contract of a change, and binding it once the letter went out in time."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet

from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.plans import Planner
from zaehlwerk.campaigns.models import Binding, BindingState, Campaign, Subject
from zaehlwerk.contracts.events import event, record
from zaehlwerk.contracts.models import Contract, Event, TariffChange
from zaehlwerk.core import german
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.documents.models import Channel
from zaehlwerk.workflows.campaigns.effect import guarantee_ends
from zaehlwerk.workflows.campaigns.notices import NoticeWriter
from zaehlwerk.workflows.lifecycle.ending import LEFT, SWITCHED


def _running(today: date) -> QuerySet[Campaign]:
    """Selects the campaigns that still need letters.

    Levies hold by law, so telling of them afterwards has no point.
    """
    campaigns = Campaign.objects.select_related("tariff").order_by("valid_from")
    return campaigns.exclude(subject=Subject.LEVIES, valid_from__lte=today)


def contracts_to_tell(today: date) -> set[int]:
    return {pk for campaign in _running(today) for pk in campaign.not_yet_told().values_list("pk", flat=True)}


@transaction.atomic
def announce(contract_ids: Collection[int], today: date) -> Outcome:
    outcome, supplier = Outcome(), Supplier.current()
    for campaign in _running(today):
        if contracts := list(campaign.not_yet_told().lock(contract_ids).with_parties()):
            bindings = [Binding(campaign=campaign, contract=contract) for contract in contracts]
            _write(campaign, bindings, supplier, today)
            Binding.objects.bulk_create(bindings)
            outcome.counts["Änderungen angekündigt"] += sum(
                binding.notice is not None for binding in bindings
            )
    return outcome


def _write(campaign: Campaign, bindings: Sequence[Binding], supplier: Supplier, today: date) -> None:
    contracts = [binding.contract for binding in bindings]
    loader = Loader(contracts, supplier, today)
    writer, events = NoticeWriter(campaign, contracts, loader), []
    earlier = campaign.tariff.campaigns.filter(subject=Subject.PRICES, valid_from__lt=campaign.valid_from)
    waits = Binding.objects.filter(campaign__in=earlier, contract__in=contracts).exclude(
        standing=BindingState.VOID
    )
    held_until: dict[int, Any] = dict(waits.order_by("starts_on").values_list("contract", "starts_on"))
    switches = TariffChange.objects.filter(contract__in=contracts, is_applied=False)
    switch_days = dict(switches.values_list("contract", "day"))
    for binding in bindings:
        contract, replaced = binding.contract, binding.notice
        binding.starts_on, binding.remark = _first_day(
            campaign,
            contract,
            max(held_until.get(contract.pk, date.min), _last_change(contract, loader)),
            supplier,
            today,
        )
        binding.notice = binding.installment = None
        if binding.starts_on > (contract.supply_end or date.max):
            binding.standing, binding.remark = BindingState.VOID, LEFT
            continue
        if binding.starts_on >= switch_days.get(contract.pk, date.max):
            binding.standing, binding.remark = BindingState.VOID, SWITCHED
            continue
        binding.standing = BindingState.ANNOUNCED if campaign.needs_notice else BindingState.BINDING
        if campaign.needs_notice:
            binding.notice = writer.write(binding, replaced)
        events.append(event(contract.pk, today, f"Änderung: {binding}. {binding.remark}"))
    insert_rows([binding.notice for binding in bindings if binding.notice])
    Event.objects.bulk_create(events)


def _last_change(contract: Contract, loader: Loader) -> date:
    """Returns the first day of the contract's newest prices, which a guarantee may have put off."""
    return max((each.valid_from for each in loader.pricing(contract).product.price_lists), default=date.min)


def _first_day(
    campaign: Campaign, contract: Contract, held_until: date, supplier: Supplier, today: date
) -> tuple[date, str]:
    bounds, rule = [(campaign.valid_from, "")], campaign.rule
    if campaign.subject == Subject.LEVIES:
        return bounds[0]
    if campaign.needs_notice:
        received = letters.expected_receipt(
            contract, supplier, today, Channel.POST if campaign.by_letter else None
        )
        bounds.append(
            (rule.earliest(today, received, household=contract.household), "Das Schreiben geht später hinaus")
        )
    if campaign.subject == Subject.PRICES:
        excepted = campaign.passes_on_levies and (
            campaign.tariff.guarantee_excepts_levies or not campaign.needs_notice
        )
        if (until := guarantee_ends(contract, campaign)) and not excepted:
            bounds.append((rule.allowed_from(until + DAY), f"Preisgarantie bis {german.day(until)}"))
        # These prices contain every earlier change, so they cannot come before one.
        bounds.append((held_until, "Eine frühere Änderung gilt erst dann"))
    return max(bounds, key=lambda bound: bound[0])


def dispatched() -> QuerySet[Binding]:
    return Binding.objects.filter(standing=BindingState.ANNOUNCED, notice__sent_on__isnull=False)


@transaction.atomic
def bind(contract_ids: Collection[int], today: date) -> Outcome:
    """Binds contracts to the changes whose letters went out in time.

    A letter that went out too late for the day it names binds nobody; a new one names a later day.
    """
    contracts = {each.pk: each for each in Contract.objects.lock(contract_ids).with_parties()}
    supplier, rows = Supplier.current(), dispatched().filter(contract__in=contract_ids)
    bindings = list(rows.select_related("notice", "campaign__tariff").defer("notice__content"))
    planner, late = Planner(list(contracts.values()), supplier, today), []
    for binding in bindings:
        contract, campaign, letter = contracts[binding.contract_id], binding.campaign, binding.notice
        assert letter and letter.sent_on and letter.received_on  # noqa: PT018
        binding.contract = contract
        earliest = campaign.rule.earliest(letter.sent_on, letter.received_on, household=contract.household)
        if earliest > binding.starts_on and campaign.subject != Subject.LEVIES:
            late.append(binding)
            continue
        binding.standing = BindingState.BINDING
        if binding.installment:
            planner.replace(contract, binding.installment.amount, binding.starts_on).notice = letter
    planner.save()
    for campaign, same in grouped(late, lambda binding: binding.campaign).items():
        _write(campaign, same, supplier, today)
    update_rows(bindings, "standing", "starts_on", "remark", "notice", "installment")
    outcome = Outcome()
    outcome.counts["Änderungen neu angekündigt"] = len(late)
    return outcome


def terms_to_adopt(today: date) -> QuerySet[Binding]:
    return Binding.objects.filter(
        standing=BindingState.BINDING,
        starts_on__lte=today,
        campaign__subject=Subject.TERMS,
        campaign__tariff=F("contract__tariff"),
        contract__terms=F("campaign__old_terms"),
    )


@transaction.atomic
def adopt_terms(contract_ids: Collection[int], today: date) -> Outcome:
    contracts = {each.pk: each for each in Contract.objects.lock(contract_ids)}
    for contract_id, terms_id in (
        terms_to_adopt(today).filter(contract__in=contract_ids).values_list("contract", "campaign__terms")
    ):
        contracts[contract_id].terms_id = terms_id
    update_rows(list(contracts.values()), "terms")
    return Outcome()


@transaction.atomic
def object_to_terms(contract_id: int, received_on: date, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    changes = contract.bindings.filter(campaign__subject=Subject.TERMS).exclude(standing=BindingState.VOID)
    binding = changes.order_by("starts_on").last()
    if binding is None or not contract.tariff.terms_by_silence or contract.tariff.supply != Supply.SPECIAL:
        raise Refusal(
            "Es gibt keine Änderung, der sich widersprechen lässt. "
            "Gegen eine einseitige hilft nur die Kündigung."
        )
    if received_on >= binding.starts_on:
        raise Refusal(f"Der Widerspruch war bis zum {german.day(binding.starts_on - DAY)} möglich.")
    binding.standing, binding.remark = BindingState.VOID, "Widersprochen"
    binding.save()
    contract.terms = binding.campaign.old_terms
    contract.save()
    text = "Ihr Widerspruch ist eingegangen. Für Ihren Vertrag gelten die bisherigen Bedingungen weiter."
    Message(text=text).issue("Ihr Widerspruch", contract, today)
    record(contract, today, "Den neuen Bedingungen widersprochen.")
