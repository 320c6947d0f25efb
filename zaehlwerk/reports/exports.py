"""The tables that `load` reads, filled with what is stored."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.db.models import F, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables.resource import Record, TableResource
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import CalorificValue, Meter, Reading


def _contracts(table: TableResource) -> Iterator[Record]:
    unbilled = Entry.objects.filter(
        contract=OuterRef("pk"),
        kind=EntryKind.INSTALLMENT,
        due_date__gt=Coalesce(OuterRef("billed_until"), date.min),
    )
    received = unbilled.values("contract").annotate(sum=euro_sum(F("total") - F("open"))).values("sum")
    contracts = (
        Contract.objects.with_parties()
        .select_related("takeover", "supply_point__metering_operator")
        .prefetch_related(
            "supply_point__meters__registers", "plans", "mandates", "bonuses", "tariff__versions"
        )
        .annotate(received=Coalesce(Subquery(received), ZERO))
    )
    for contract in contracts.iterator(BATCH):
        record = Record(**{column.attribute: column.default for column in table.columns})
        vars(record).update(_contract(contract, table), paid=contract.received + _taken_over(contract))
        yield record
        for meter in _serving_meters(contract, table.today)[1:]:
            yield Record(**vars(record) | _meter(meter, table))


def _taken_over(contract: Contract) -> Any:
    takeover = getattr(contract, "takeover", None)
    return takeover.paid.amount if takeover and takeover.unbilled_from == contract.unbilled_from else ZERO


def _contract(contract: Contract, table: TableResource) -> dict[str, Any]:
    customer, point, today = contract.customer, contract.supply_point, table.today
    values = {
        "tariff": contract.tariff.code,
        "by_email": customer.takes_email_on(today),
        "guaranteed_prices_of": _guaranteed_version(contract),
        "bonus_open": any(not (each.granted_for or each.forfeited) for each in contract.bonuses.all()),
        **_named(contract, "household", "billed_until"),
    }
    for partner in contract.partners_on(max(today, contract.supply_start))[1:2]:
        values |= {"partner_first_name": partner.first_name, "partner_name": partner.name}
    sources: list[Any] = [contract, customer, point, point.metering_operator]
    sources += [plan for plan in contract.plans.all() if plan.replaced_from is None]
    sources += [mandate for mandate in contract.mandates.all() if not mandate.impediment(today)]
    for meter in _serving_meters(contract, today)[:1]:
        values |= _meter(meter, table)
    for row in filter(None, sources):
        values |= {
            attribute: getattr(row, field) for attribute, field in table.model_fields(type(row)).items()
        }
    return values


def _guaranteed_version(contract: Contract) -> date | None:
    if (guarantee := contract.guaranteed_days) is None:
        return None
    days = (each.valid_from for each in contract.tariff.versions.all() if not each.is_draft)
    return max((day for day in days if day <= guarantee.start), default=None)


def _serving_meters(contract: Contract, today: date) -> list[Meter]:
    """Returns the meters of the last day of supply so far, or else any one."""
    meters = sorted(contract.supply_point.meters.all(), key=lambda meter: meter.position)
    return [meter for meter in meters if meter.serves_on(min(today, contract.supply_end or today))] or meters[
        :1
    ]


def _meter(meter: Meter, table: TableResource) -> dict[str, Any]:
    values = {attribute: getattr(meter, field) for attribute, field in table.model_fields(Meter).items()}
    registers = tuple(register.name for register in meter.registers.all())
    return values | {"registers": registers, "equipment": meter.equipment}


def _named(row: Any, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _readings(table: TableResource) -> Iterator[Record]:
    before = Meter.objects.filter(
        ~Q(pk=OuterRef("register__meter")),
        supply_point=OuterRef("register__meter__supply_point"),
        position=OuterRef("register__meter__position"),
        removed_on=OuterRef("date"),
    )
    readings = Reading.objects.annotate(before=Subquery(before.values("number")[:1])).order_by(
        "register", "date"
    )
    for reading in readings.select_related("register__meter").iterator(BATCH):
        yield Record(
            meter=reading.register.meter.number,
            register=reading.register.name,
            replaces=reading.before if reading.kind == ReadingKind.INSTALLATION else "",
            **_named(reading, "date", "value", "kind"),
        )


SOURCES: dict[str, Callable[[TableResource], Iterator[Any]]] = {
    "contracts": _contracts,
    "readings": _readings,
    "calorific-values": lambda table: CalorificValue.objects.iterator(BATCH),
}


def rows(kind: str, table: TableResource) -> Iterator[list[Any]]:
    return (table.export_resource(record) for record in SOURCES[kind](table))
