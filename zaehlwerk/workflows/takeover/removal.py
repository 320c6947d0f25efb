"""Takes contracts, or all that one file has brought, out again as if they had never been loaded."""

from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from zaehlwerk.billing.models import Takeover
from zaehlwerk.contracts.models import BonusClaim, Concern, Contract, Event, Note, Order, Party, TariffChange
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, delete_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.customers.models import Consent, Customer, SupplyPoint
from zaehlwerk.dunning.models import Block
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.metering.models import Meter, Reading, Register, ReportedValue, StateNumber, ValueState
from zaehlwerk.selfservice.models import Access, Invitation
from zaehlwerk.takeovers.models import Load, LoadKind, OldBill, OldItem, OldPlan
from zaehlwerk.workflows.takeover import discarding, items, plans
from zaehlwerk.workflows.takeover.own_business import own_business

NAMED = 20
_OF_THE_CONTRACT = (
    OldItem, OldBill, Takeover, Mandate, PayoutAccount, BonusClaim, TariffChange, Block, Concern, Note, Event,
    Party,
)  # fmt: skip

InChunks = Callable[[Iterable[int]], Iterator[list[int]]]


def in_batches(ids: Iterable[int]) -> Iterator[list[int]]:
    return batched(sorted(ids), BATCH)


@transaction.atomic
def remove_contracts(contract_ids: Collection[int], in_chunks: InChunks = in_batches) -> None:
    """Removes contracts with their items and bills, and the customers and meters that are only theirs."""
    _require_unused(contract_ids)
    for chunk in in_chunks(contract_ids):
        _remove(chunk)


@transaction.atomic
def take_back(load_id: int, today: date, in_chunks: InChunks = in_batches) -> str:
    """Removes all that a file has created, and says what that was. Rows that it only corrected stay."""
    load = Load.objects.select_for_update().get(pk=load_id)
    if load.taken_back_on:
        raise Refusal(f"Diese Datei ist schon am {german.day(load.taken_back_on)} zurückgenommen worden.")
    rows = rows_of(load)
    count, contract_ids = rows.count(), set(rows.values_list("contract", flat=True))
    if not count:
        raise Refusal(
            "Aus dieser Datei stammt nichts mehr. Hat sie Zeilen berichtigt, stellt die frühere Datei "
            "den Stand wieder her."
        )
    if load.kind == LoadKind.OLD_BILLS:
        _remove_bills(rows)
    else:
        _require_unused(contract_ids)
        for chunk in in_chunks(contract_ids):
            if load.kind == LoadKind.CONTRACTS:
                _remove(chunk)
            elif load.kind == LoadKind.OPEN_ITEMS:
                _remove_items(list(rows.filter(contract__among=chunk)), today)
            else:
                plans.replace(dict.fromkeys(chunk, plans.AgreedRates({}, "")), (), today)
    load.taken_back_on, load.taken_back_by = today, acting_user()
    load.save()
    return f"Zurückgenommen: {load}, {german.count(len(contract_ids), 'Vertrag', 'Verträge')}."


def rows_of(load: Load) -> QuerySet[Any]:
    models: dict[str, Any] = {
        LoadKind.CONTRACTS: Takeover,
        LoadKind.OPEN_ITEMS: OldItem,
        LoadKind.PAYMENT_PLANS: OldPlan,
        LoadKind.OLD_BILLS: OldBill,
    }
    rows: QuerySet[Any] = models[load.kind].objects.filter(load=load)
    return rows


def _require_unused(contract_ids: Collection[int]) -> None:
    if in_use := own_business(contract_ids):
        named = Contract.objects.filter(pk__among=in_use)[:NAMED]
        lines = [f"Vertrag {contract} {in_use[contract.pk]}." for contract in named]
        if len(in_use) > NAMED:
            lines.append(f"Dasselbe gilt für {german.number(len(in_use) - NAMED)} weitere.")
        advice = "Es wurde nichts entfernt. Bitte dort auf dem Vertragskonto „Übernahme berichtigen“."
        raise Refusal("\n".join([*lines, advice]))


def _remove(contract_ids: list[int]) -> None:
    contracts = Contract.objects.filter(pk__among=contract_ids)
    parties = list(contracts.values_list("customer", "supply_point", "supply_start"))
    people = set(Party.objects.filter(contract__among=contract_ids).values_list("person", flat=True))
    discarding.discard_nightly_work(contract_ids)
    discarding.discard_arrangements(contract_ids)
    discarding.discard_entries(Entry.objects.filter(contract__among=contract_ids))
    _remove_bills(OldBill.objects.filter(contract__among=contract_ids))
    for model in _OF_THE_CONTRACT:
        delete_rows(model.objects.filter(contract__among=contract_ids))
    delete_rows(contracts)
    remove_unused_points({point for _, point, _ in parties})
    remove_unused_customers({customer for customer, _, _ in parties} | people)
    _restore_earlier_meters({(point, start - DAY) for _, point, start in parties})


def _remove_items(old: list[OldItem], today: date) -> None:
    # Rates cannot stand without the items that they were agreed for.
    agreed = Entry.objects.filter(old_item__in=old).exclude(arrangement=None)
    discarding.discard_arrangements(set(agreed.values_list("contract", flat=True)))
    items.replace(old, [], (), today)


def _remove_bills(bills: QuerySet[OldBill]) -> None:
    discarding.delete_files_on_commit(list(bills.exclude(file="").values_list("file", flat=True)))
    delete_rows(bills)


def remove_unused_customers(customer_ids: Collection[int]) -> None:
    links: dict[Any, str] = {
        Contract: "customer",
        Order: "customer",
        Access: "customer",
        Party: "person",
        SupplyPoint: "owner",
        Customer: "merged_into",
    }
    needed = (Exists(model.objects.filter(**{field: OuterRef("pk")})) for model, field in links.items())
    unused = Customer.objects.filter(*(~each for each in needed), pk__among=customer_ids)
    ids = list(unused.values_list("pk", flat=True))
    for model in (Consent, Invitation):
        delete_rows(model.objects.filter(customer__among=ids))
    delete_rows(Customer.objects.filter(pk__among=ids))


def remove_unused_points(point_ids: Collection[int]) -> None:
    ids = list(SupplyPoint.objects.filter(pk__among=point_ids, contracts=None).values_list("pk", flat=True))
    remove_meters(Meter.objects.filter(supply_point__among=ids))
    delete_rows(StateNumber.objects.filter(supply_point__among=ids))
    # The sender will not send them again, so they wait for their Verbrauchsstelle to come back.
    ReportedValue.objects.filter(supply_point__among=ids).update(supply_point=None, state=ValueState.WAITING)
    delete_rows(SupplyPoint.objects.filter(pk__among=ids))


def remove_meters(meters: QuerySet[Meter]) -> None:
    ids = list(meters.values_list("pk", flat=True))
    remove_registers(Register.objects.filter(meter__among=ids))
    delete_rows(Meter.objects.filter(pk__among=ids))


def remove_registers(registers: QuerySet[Register]) -> None:
    readings = Reading.objects.filter(register__in=registers)
    ReportedValue.objects.filter(reading__in=readings).update(reading=None, state=ValueState.WAITING)
    delete_rows(readings)
    delete_rows(registers)


def _restore_earlier_meters(eves: set[tuple[int, date]]) -> None:
    """Takes out the meter that a removed contract had put in its predecessor's place, unless one follows."""
    newest = Meter.objects.filter(supply_point__among={point for point, _ in eves}, removed_on=None)
    for meter in newest.exclude(installed_on=None):
        later = Contract.objects.filter(supply_point=meter.supply_point_id).exclude(
            supply_end__lte=meter.installed_on
        )
        if (meter.supply_point_id, meter.installed_on) in eves and not later.exists():
            before = Meter.objects.filter(
                supply_point=meter.supply_point_id, position=meter.position, removed_on=meter.installed_on
            )
            if not Reading.objects.filter(register__meter__in=before, kind=ReadingKind.REMOVAL).exists():
                remove_meters(Meter.objects.filter(pk=meter.pk))
                before.update(removed_on=None)
