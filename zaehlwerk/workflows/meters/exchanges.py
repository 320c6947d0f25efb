"""Zählerwechsel: the old meter's last states, and the new meter with its first."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import MeterKind, ReadingKind, RegisterName
from zaehlwerk.metering.exchange import exchange_meter
from zaehlwerk.metering.models import Meter, Reading, Register

States = Mapping[RegisterName, Decimal]


@dataclass(frozen=True, slots=True)
class NewMeter:
    number: str
    kind: MeterKind
    digits: int
    factor: Decimal
    states: States
    """By the registers that it has."""


@transaction.atomic
def exchange(
    contract_id: int, old: Meter, last_states: States, new: NewMeter, day: date, today: date
) -> Meter:
    contract, old = Contract.objects.locked(contract_id), Meter.objects.get(pk=old.pk)
    if day > today:
        raise Refusal("Der Tag des Wechsels liegt in der Zukunft.")
    if old.removed_on or old.supply_point_id != contract.supply_point_id:
        raise Refusal(f"Zähler {old} hängt nicht mehr an dieser Verbrauchsstelle.")
    if set(last_states) != set(old.registers.values_list("name", flat=True)):
        raise Refusal("Bitte für jedes Zählwerk des alten Zählers den Stand angeben.")
    if known := Meter.objects.filter(number=new.number).first():
        raise Refusal(f"Die Zählernummer {known} gibt es schon, an {known.supply_point.address}.")
    meter = exchange_meter(old, new.number, day)
    meter.kind, meter.digits, meter.factor = new.kind, new.digits, new.factor
    meter.full_clean()
    meter.save()
    meter.registers.exclude(name__in=new.states).delete()
    for name in new.states:
        Register.objects.get_or_create(meter=meter, name=name)
    _note(old, last_states, day, ReadingKind.REMOVAL)
    _note(meter, new.states, day, ReadingKind.INSTALLATION)
    record(contract, today, f"Zählerwechsel am {german.day(day)}: {meter} statt {old}.")
    return meter


def readings_of(meter: Meter, states: States, day: date, kind: ReadingKind) -> list[Reading]:
    """Returns the states as unsaved readings."""
    registers = meter.registers.filter(name__in=states)
    return [
        Reading(register=each, date=day, value=states[RegisterName(each.name)], kind=kind)
        for each in registers
    ]


def _note(meter: Meter, states: States, day: date, kind: ReadingKind) -> None:
    for reading in readings_of(meter, states, day, kind):
        reading.full_clean()
        reading.save()
