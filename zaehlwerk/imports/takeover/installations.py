"""Drafts the Verbrauchsstellen and meters that the rows of a contracts table name."""

from datetime import date
from itertools import count

from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import DAY
from zaehlwerk.core.tables.resource import Record
from zaehlwerk.core.vocabulary import MAIN_POSITION, Commodity
from zaehlwerk.customers.models import MeteringOperator, SupplyPoint
from zaehlwerk.imports.takeover.drafts import Drafts
from zaehlwerk.imports.takeover.replacing import Replaceable
from zaehlwerk.metering.models import EQUIPMENT_FIELDS, MOST_POSITIONS, Meter, Register
from zaehlwerk.tariffs.models import Tariff


class Installations:
    def __init__(self, drafts: Drafts, replaceable: Replaceable) -> None:
        self.drafts, self.object_to, stored = drafts, drafts.table.object_to, drafts.stored
        self.removed: list[Meter] = []
        """The stored meters that a new one follows."""
        points = SupplyPoint.objects.exclude(pk__among=replaceable.points.values())
        self.points = {each.malo_id: each for each in stored(points, "malo_id", "malo_id")}
        measured = points.exclude(melo_id="").values_list("melo_id", "malo_id")
        self.malo_by_melo = dict(stored(measured, "melo_id", "melo_id"))
        self.operators = {each.code: each for each in MeteringOperator.objects.all()}
        kept = Meter.objects.exclude(pk__among=[each.pk for each in replaceable.meters.values()])
        meters = kept.select_related("supply_point")
        self.meters = {each.number: each for each in stored(meters, "number", "meter")}
        self.meters_at = grouped(
            stored(meters, "supply_point__malo_id", "malo_id"), lambda each: each.supply_point.malo_id
        )
        registers = kept.filter(registers__isnull=False).values_list("number", "registers__name")
        self.registers = grouped(stored(registers, "number", "meter"), lambda row: row[0])

    def point(self, record: Record, tariff: Tariff) -> SupplyPoint:
        drafts = self.drafts
        for attribute in ("state_number", "calorific_district"):
            if getattr(record, attribute) and tariff.commodity != Commodity.GAS:
                self.object_to(
                    record, attribute, "Das gibt es nur bei Gas. Bitte leeren oder den Tarif prüfen."
                )
        if point := self.points.get(record.malo_id):
            drafts.agree(record, point, drafts.fields(SupplyPoint), f"die MaLo-ID {point.malo_id}")
        else:
            point = SupplyPoint(commodity=tariff.commodity, **drafts.values(record, SupplyPoint))
            self.points[record.malo_id] = drafts.add(point)
        if (
            record.melo_id
            and (owner := self.malo_by_melo.setdefault(record.melo_id, point.malo_id)) != point.malo_id
        ):
            self.object_to(record, "melo_id", f"Diese MeLo-ID gehört schon zur MaLo-ID {owner}.")
        if operator := self._operator(record):
            if point.pk is None and point.metering_operator is None:
                point.metering_operator = operator
            elif point.metering_operator != operator:
                drafts.contradict(
                    record, "operator_code", f"die MaLo-ID {point.malo_id}", point.metering_operator
                )
        return point

    def _operator(self, record: Record) -> MeteringOperator | None:
        if operator := self.operators.get(record.operator_code):
            self.drafts.agree(record, operator, {"operator_name": "name"}, f"die Codenummer {operator.code}")
        else:
            self.drafts.together(record, "operator_name", "operator_code")
        return operator

    def meters_of(self, rows: list[Record], point: SupplyPoint) -> list[Meter]:
        """Returns the meters of one contract's rows. Each new one takes the first position that is left."""
        taken = {self.meters[row.meter].position for row in rows if row.meter in self.meters}
        free = (position for position in count(MAIN_POSITION) if position not in taken)
        if len(rows) > MOST_POSITIONS:
            self.object_to(rows[-1], "meter", f"Ein Vertrag hat höchstens {MOST_POSITIONS} Zähler.")
        return [
            self._known_meter(row, point)
            if row.meter in self.meters
            else self._new_meter(row, point, next(free))
            for row in rows
        ]

    def _known_meter(self, record: Record, point: SupplyPoint) -> Meter:
        meter = self.meters[record.meter]
        if (malo_id := meter.supply_point.malo_id) != point.malo_id:
            self.object_to(record, "meter", f"Dieser Zähler hängt schon an der MaLo-ID {malo_id}.")
            return meter
        self.drafts.agree(record, meter, self.drafts.fields(Meter), f"Zähler {meter}")
        registers = {name for _, name in self.registers[meter.number]}
        for attribute, theirs in (("registers", registers), ("equipment", meter.equipment)):
            if self.drafts.table.is_given(record, attribute) and set(getattr(record, attribute)) != theirs:
                self.drafts.contradict(record, attribute, f"Zähler {meter}", "+".join(sorted(theirs)))
        return meter

    def _new_meter(self, record: Record, point: SupplyPoint, position: int) -> Meter:
        equipment = {field: item in record.equipment for item, field in EQUIPMENT_FIELDS.items()}
        meter = Meter(supply_point=point, position=position, **self.drafts.values(record, Meter), **equipment)
        self._succeed(record, meter)
        self.meters[record.meter] = self.drafts.add(meter)
        self.meters_at[point.malo_id].append(meter)
        for name in record.registers:
            self.drafts.add(Register(meter=meter, name=name))
            self.registers[record.meter].append((record.meter, name))
        return meter

    def _succeed(self, record: Record, meter: Meter) -> None:
        """Lets another meter in a known position count from its contract's start, until it is read."""
        for other in self.meters_at[record.malo_id]:
            if other.position != meter.position:
                continue
            meter.installed_on = eve = record.supply_start - DAY
            if max(other.installed_on or date.min, other.removed_on or date.min) > eve:
                self.object_to(
                    record, "meter", f"An dieser MaLo-ID hängt Zähler {other}. Bitte die Nummer prüfen."
                )
            elif other.removed_on is None:
                other.removed_on = eve
                if other.pk:
                    self.removed.append(other)
