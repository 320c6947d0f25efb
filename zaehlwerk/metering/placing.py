"""Puts the values that operators have reported where bills find them, or says why it cannot."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import assert_never

from django.core.exceptions import ValidationError

from zaehlwerk.core import german
from zaehlwerk.core.bulk import update_rows
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.history import create_loaded
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import MAIN_POSITION, ReadingKind, Reason
from zaehlwerk.customers.models import SupplyPoint
from zaehlwerk.metering.models import (
    CalorificValue,
    Meter,
    Reading,
    Register,
    ReportedValue,
    StateNumber,
    ValueState,
)
from zaehlwerk.metering.mscons.values import Measure, Quality

# What the operator says about its own kinds of reading may replace them; what people read needs a clerk.
_OPERATORS_OWN = (ReadingKind.OPERATOR, ReadingKind.SUBSTITUTE, ReadingKind.REMOVAL, ReadingKind.INSTALLATION)


class Placer:
    """Places a chunk of waiting values, loaded with their messages. Run it in a transaction."""

    def __init__(self, values: Sequence[ReportedValue], today: date, *, overrule: bool = False) -> None:
        """Loads the meters and Verbrauchsstellen that the values name.

        With `overrule`, a clerk has decided that these values win their conflicts.
        """
        self.values, self.today, self.overrule = values, today, overrule
        self._displaced: list[ReportedValue] = []
        self._new: list[Reading] = []
        numbers, locations = (
            {getattr(each, name) for each in values} - {""} for name in ("meter", "location")
        )
        self._points = {
            getattr(point, name): point
            for name in ("malo_id", "melo_id")
            for point in SupplyPoint.objects.filter(**{f"{name}__in": locations})
        }
        meters = Meter.objects.select_related("supply_point").prefetch_related("registers")
        self._meters = {meter.number: meter for meter in meters.filter(number__in=numbers)}
        unnamed = {self._points.get(each.location) for each in values if not each.meter} - {None}
        self._meters_at = grouped(meters.filter(supply_point__in=unnamed), lambda each: each.supply_point_id)
        self._by_id = {meter.supply_point_id: meter.supply_point for meter in self._meters.values()}
        self._by_id |= {point.pk: point for point in self._points.values()}

        days = {day for each in values for day in (each.end - DAY, each.end, each.end + DAY)}
        readings = Reading.objects.filter(register__meter__supply_point__in=self._by_id, date__in=days)
        self._readings = grouped(readings, lambda each: (each.register_id, _day_ended(each)))
        reported = ReportedValue.objects.select_related("message")
        taken = reported.filter(supply_point__in=self._by_id, state=ValueState.TAKEN, end__in=days)
        self._taken = grouped(taken, lambda each: (each.supply_point_id, each.measure))
        siblings = ReportedValue.objects.filter(
            message__in={each.message_id for each in values},
            location__in={each.location for each in values},
            meter__in={each.meter for each in values},
            end__in=days,
        ).exclude(state__in=[ValueState.DISCARDED, ValueState.SUPERSEDED])
        self._siblings = grouped(siblings, _occasion)

    def place(self) -> None:
        for value in self.values:
            try:
                value.state, value.reason, value.remark = self._state(value), "", ""
            except Obstacle as obstacle:
                value.reason, value.remark = obstacle.reason, obstacle.text
        create_loaded(self._new)
        update_rows(
            [*self.values, *self._displaced],
            "state",
            "reason",
            "remark",
            "supply_point",
            "reading",
            "replaced",
        )

    def _state(self, value: ReportedValue) -> ValueState:
        is_reading = value.measure == Measure.READING
        if not value.is_billable or (is_reading and not value.code.counts_supply):
            return ValueState.UNUSED
        point = self._point(value)
        match measure := Measure(value.measure):
            case Measure.READING:
                return self._place_reading(value, point)
            case Measure.STATE_NUMBER:
                _check(StateNumber, "value", value.value)
                return self._place_gas_factor(value, point)
            case Measure.CALORIFIC_VALUE:
                _check(CalorificValue, "value", value.value)
                return self._place_gas_factor(value, point)
            case Measure.CANCELLATION:
                raise ValueError("A Storno is not placed; it takes other values back.")
            case _:
                assert_never(measure)

    def _point(self, value: ReportedValue) -> SupplyPoint:
        meter, named = self._meters.get(value.meter), self._points.get(value.location)
        found = meter.supply_point if meter else named
        value.supply_point = point = found and self._by_id[found.pk]
        if point is None:
            wanted = [f"Zähler {value.meter}"] if value.meter else []
            if value.location:
                wanted.append(f"Meldepunkt {value.location}")
            raise _unknown(f"Nicht in den Stammdaten: {' und '.join(wanted) or 'Zähler ohne Nummer'}.")
        own = point.melo_id if len(value.location) > len(point.malo_id) else point.malo_id
        if meter and meter.position != MAIN_POSITION and len(value.location) > len(point.malo_id):
            # A further meter has a Messlokation of its own, which is not stored.
            own = ""
        if (value.location and own not in ("", value.location)) or named not in (None, point):
            raise _unknown(f"Zähler {value.meter} gehört bei uns nicht zum Meldepunkt {value.location}.")
        if point.commodity != value.code.commodity:
            raise _unknown(f"Der Wert gilt für {value.code.commodity.label}, die Verbrauchsstelle nicht.")
        return point

    def _register(self, value: ReportedValue, point: SupplyPoint) -> Register | None:
        """Returns the value's register, or None for a value that is not billed, such as a total."""
        serving = [each for each in self._meters_at[point.pk] if each.serves_on(value.end)]
        if not value.meter and len(serving) > 1:
            raise _unknown(
                f"An der Verbrauchsstelle {point.malo_id} hängen mehrere Zähler; der Wert nennt keinen."
            )
        if not (meter := self._meters.get(value.meter) if value.meter else next(iter(serving), None)):
            name = f"Zähler {value.meter}" if value.meter else "Ein Zähler für diesen Tag"
            raise _unknown(f"{name} ist an der Verbrauchsstelle {point.malo_id} nicht angelegt.")
        registers = meter.registers.all()
        if register := _register_for(value, registers):
            return register
        if any(
            _register_for(each, registers) for each in self._siblings[_occasion(value)] if each.is_billable
        ):
            return None
        names = " und ".join(each.name for each in registers) or "keine"
        raise _unknown(f"Zähler {meter} hat kein Zählwerk mit der Kennzahl {value.code}, sondern {names}.")

    def _place_reading(self, value: ReportedValue, point: SupplyPoint) -> ValueState:
        if (register := self._register(value, point)) is None:
            return ValueState.UNUSED
        assert value.value is not None
        reading = Reading(register=register, date=value.end, value=value.value, kind=_kind(value, register))
        if value.end > self.today:
            raise _implausible("Der Tag liegt in der Zukunft.")
        _check(Reading, "value", value.value)
        try:
            reading.clean()
        except ValidationError as error:
            raise _implausible(error.messages[0]) from None
        self._require_one_voice(value)

        present = self._readings[register.pk, _day_ended(reading)]
        if not self.overrule and any(
            (old.value, old.kind) == (reading.value, reading.kind) for old in present
        ):
            return ValueState.KNOWN
        sources = self._taken[point.pk, value.measure]
        rivals = [
            (old, next((each for each in sources if _stands_for(each, old)), None))
            for old in present
            if not _agree(old.value, reading.value, exactly=value.corrects or self.overrule)
            or (old.kind == ReadingKind.SUBSTITUTE and value.quality == Quality.TRUE)
        ]
        for old, source in rivals:
            if source and source.outranks(value) and not self.overrule:
                return ValueState.SUPERSEDED
            if not (self.overrule or (value.outranks(source) if source else _replaces(value, old))):
                raise _conflict(old.value, ReadingKind(old.kind).label)
        for old, source in rivals:
            value.replaced = old.value
            self._displace(source)
            present.remove(old)
            old.delete() if old.pk else self._new.remove(old)
        if present:
            return ValueState.KNOWN
        value.reading = reading
        for collection in (present, self._new):
            collection.append(reading)
        sources.append(value)
        return ValueState.TAKEN

    def _place_gas_factor(self, value: ReportedValue, point: SupplyPoint) -> ValueState:
        """Takes a Brennwert or Zustandszahl for its days. Bills read it from the reported value itself."""
        self._require_one_voice(value)
        taken = self._taken[point.pk, value.measure]
        if rival := next((each for each in taken if each.period == value.period), None):
            assert rival.value is not None
            if rival.value == value.value:
                return ValueState.KNOWN
            if rival.outranks(value) and not self.overrule:
                return ValueState.SUPERSEDED
            if not (self.overrule or value.outranks(rival)):
                raise _conflict(rival.value, f"Nachricht {rival.message.number}")
            value.replaced = rival.value
            self._displace(rival)
        taken.append(value)
        return ValueState.TAKEN

    def _require_one_voice(self, value: ReportedValue) -> None:
        """Refuses a value if its own message gives another for the same thing."""
        for other in self._siblings[_occasion(value)]:
            if other.is_billable and other.code == value.code and other.value != value.value:
                assert other.value is not None
                if not self.overrule:
                    raise _conflict(other.value, "dieselbe Nachricht")
                if other.state == ValueState.WAITING:
                    other.state, other.reason, other.remark = ValueState.DISCARDED, "", ""
                    self._displaced.append(other)

    def _displace(self, value: ReportedValue | None) -> None:
        if value:
            value.state, value.reading = ValueState.SUPERSEDED, None
            self._taken[value.supply_point_id, value.measure].remove(value)
            self._displaced.append(value)


def take_back(value: ReportedValue) -> None:
    """Undoes what a cancelled value did, unless a clerk has changed that since."""
    if value.state == ValueState.TAKEN and value.reading and value.reading.value == value.value:
        value.reading.delete()
    value.state, value.reading, value.reason, value.remark = ValueState.CANCELLED, None, "", ""
    value.save()


def _occasion(value: ReportedValue) -> tuple[object, ...]:
    return (
        value.message_id,
        value.measure,
        value.location,
        value.meter,
        value.start,
        value.end,
        value.at_start,
    )


def _day_ended(reading: Reading) -> date:
    return reading.date - DAY if reading.kind == ReadingKind.MOVE_IN else reading.date


def _stands_for(value: ReportedValue, reading: Reading) -> bool:
    same = value.reading_id == reading.pk if reading.pk else not value.reading_id and value.reading is reading
    return same and value.value == reading.value


def _register_for(value: ReportedValue, registers: Collection[Register]) -> Register | None:
    named = (each for each in registers if each.obis == str(value.code))
    usual = (each for each in registers if not each.obis and each.name == value.code.usual_register)
    return next(named, None) or next(usual, None)


def _kind(value: ReportedValue, register: Register) -> str:
    if value.kind == ReadingKind.OPERATOR and value.end == register.meter.removed_on:
        return ReadingKind.REMOVAL
    if value.kind == ReadingKind.OPERATOR and value.end == register.meter.installed_on:
        return ReadingKind.INSTALLATION
    return value.kind


def _agree(one: Decimal, other: Decimal, *, exactly: bool) -> bool:
    """Tells whether two readings agree, allowing for people who leave out the digits after the comma."""
    return one == other or (not exactly and int(one) == int(other) and int(one) in (one, other))


def _replaces(value: ReportedValue, reading: Reading) -> bool:
    if reading.kind == ReadingKind.SUBSTITUTE and value.quality == Quality.TRUE:
        return True
    return value.corrects and reading.kind in _OPERATORS_OWN


def _check(model: type[Reading | StateNumber | CalorificValue], name: str, figure: Decimal | None) -> None:
    assert figure is not None
    try:
        getattr(model, name).field.run_validators(Decimal(f"{figure.normalize():f}"))
    except ValidationError as error:
        raise _implausible(error.messages[0]) from None


def _unknown(text: str) -> Obstacle:
    return Obstacle(Reason.UNKNOWN_METER, text)


def _implausible(text: str) -> Obstacle:
    return Obstacle(Reason.IMPLAUSIBLE_VALUE, text)


def _conflict(other: Decimal, source: str) -> Obstacle:
    return Obstacle(Reason.CONFLICTING_VALUE, f"Dagegen steht der Wert {german.number(other)} ({source}).")
