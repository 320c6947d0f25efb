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
        .prefetch_related("supply_point__meters__registers", "plans", "mandates")
        .annotate(received=Coalesce(Subquery(received), ZERO))
    )
    for contract in contracts.iterator(BATCH):
        record = Record(**{column.attribute: column.default for column in table.columns})
        vars(record).update(_contract(contract, table), paid=contract.received + _taken_over(contract))
        yield record


def _taken_over(contract: Contract) -> Any:
    takeover = getattr(contract, "takeover", None)
    return takeover.paid.amount if takeover and takeover.unbilled_from == contract.unbilled_from else ZERO


def _contract(contract: Contract, table: TableResource) -> dict[str, Any]:
    customer, point, today = contract.customer, contract.supply_point, table.today
    values = {
        "tariff": contract.tariff.code,
        "by_email": customer.takes_email_on(today),
        **_named(contract, "household", "billed_until"),
    }
    sources: list[Any] = [contract, customer, point, point.metering_operator]
    sources += [plan for plan in contract.plans.all() if plan.replaced_from is None]
    sources += [mandate for mandate in contract.mandates.all() if not mandate.impediment(today)]
    for meter in point.meters.all():
        if meter.serves_on(min(today, contract.supply_end or today)) or "registers" not in values:
            sources.append(meter)
            values["registers"] = tuple(register.name for register in meter.registers.all())
            values["equipment"] = meter.equipment
    for row in filter(None, sources):
        values |= {
            attribute: getattr(row, field) for attribute, field in table.model_fields(type(row)).items()
        }
    return values


def _named(row: Any, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _readings(table: TableResource) -> Iterator[Record]:
    before = Meter.objects.filter(
        ~Q(pk=OuterRef("register__meter")),
        supply_point=OuterRef("register__meter__supply_point"),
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
