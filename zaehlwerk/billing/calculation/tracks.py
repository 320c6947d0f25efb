"""The known states of one register, and the states between them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import dropwhile

from zaehlwerk.billing.calculation.facts import MeterFacts, RegisterFacts, Source, State
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import Reason, RegisterName, Weighting
from zaehlwerk.metering.weighting import weight_between

RECENT = timedelta(days=42)

_TRUST = {source: rank for rank, source in enumerate(Source)}


@dataclass(frozen=True, slots=True)
class Projection:
    """How a register is taken to have run on after its last known state."""

    units_per_weight: Fraction
    source: Source


@dataclass(frozen=True, slots=True)
class Track:
    meter: MeterFacts
    register: RegisterName
    service: Period
    known: tuple[State, ...]
    """Never falling: after a rollover the values count on past the meter's digits."""
    rollover: tuple[State, State] | None
    projection: Projection | None = None

    @property
    def last(self) -> State:
        return self.known[-1]

    @property
    def is_open_ended(self) -> bool:
        return self.last.day < self.service.end

    def state(self, day: date, weighting: Weighting) -> State:
        index = bisect_left(self.known, day, key=lambda state: state.day)
        if index == len(self.known):
            return self._projected(day, weighting)
        after = self.known[index]
        if after.day == day:
            return after
        before = self.known[index - 1]
        share = Fraction(
            weight_between(weighting, before.day, day), weight_between(weighting, before.day, after.day)
        )
        value = rounded(Fraction(before.value) + Fraction(after.value - before.value) * share, 0)
        return State(day, min(max(value, before.value), after.value), Source.INTERPOLATED)

    def _projected(self, day: date, weighting: Weighting) -> State:
        assert self.projection is not None
        units = self.projection.units_per_weight * weight_between(weighting, self.last.day, day)
        value = rounded(Fraction(self.last.value) + units, 0)
        return State(day, max(value, self.last.value), self.projection.source)

    def as_shown(self, state: State) -> State:
        return replace(state, value=state.value % 10**self.meter.digits)


def is_recent(day: date, period: Period) -> bool:
    """Tells whether a reading of this day is enough to bill the period."""
    return day >= period.start and period.end - day <= RECENT


def carried_over(meter: MeterFacts, register: RegisterFacts, meters: Sequence[MeterFacts]) -> RegisterFacts:
    """Returns a new meter's register, advanced by what the last bill projected beyond the exchange."""
    for old in (each for each in meters if each.position == meter.position):
        before = next((each for each in old.registers if each.name == register.name), None)
        day = old.removed_on
        if not (before and before.billed and day and day == meter.installed_on and day < before.billed.day):
            continue
        removed, installed = (_read_on(each, day) for each in (before, register))
        if removed is None or installed is None or removed > before.billed.value:
            raise Obstacle(
                Reason.MISSING_READING,
                f"Zähler {old.number} ({register.name}) ist bis zum {german.day(before.billed.day)} mit dem "
                f"Stand {german.number(before.billed.value)} abgerechnet, wurde aber schon am "
                f"{german.day(day)} gewechselt. Fehlt ein Stand des Wechsels, bitte erfassen; ist der "
                "Ausbaustand höher, bitte den Wechsel auf den ersten nicht abgerechneten Tag legen.",
            )
        ahead = rounded(Fraction((before.billed.value - removed) * old.factor) / Fraction(meter.factor), 4)
        return replace(register, billed=replace(before.billed, value=installed + ahead))
    return register


def _read_on(register: RegisterFacts, day: date) -> Decimal | None:
    states = [state for state in register.readings if state.day == day]
    return min(states, key=lambda state: _TRUST[state.source]).value if states else None


def lay_track(meter: MeterFacts, register: RegisterFacts, service: Period) -> Track:
    eve = service.start - DAY
    states = _one_state_a_day(register, eve)
    earlier = [state for state in states if state.day <= eve]
    if not earlier:
        raise Obstacle(
            Reason.MISSING_READING,
            f"Für Zähler {meter.number} ({register.name}) fehlt der Anfangsstand zum "
            f"{german.day(service.start)}, und es gibt keinen früheren Stand, "
            "aus dem er sich errechnen ließe.",
        )
    opening = earlier[-1]
    later = [state for state in states if eve < state.day < service.end]
    later += [state for state in states if state.day >= service.end][:1]
    if opening.source.is_computed and later and later[-1].value >= opening.value:
        # The last bill guessed a little high; the meter has caught up since.
        later = list(dropwhile(lambda state: state.value < opening.value, later))

    known, rollover, turns = [opening], None, Decimal(0)
    for before, state in zip([opening, *later], later, strict=False):
        if state.value < before.value:
            turns += 10**meter.digits
            rollover = rollover or (before, state)
        known.append(replace(state, value=state.value + turns))
    return Track(meter, register.name, service, tuple(known), rollover)


def _one_state_a_day(register: RegisterFacts, eve: date) -> list[State]:
    def doubt(state: State) -> int:
        return -1 if state.day == eve and state.source is Source.MOVE_IN else _TRUST[state.source]

    by_day = {state.day: state for state in sorted(register.readings, key=doubt, reverse=True)}
    if register.handed_over:
        by_day.setdefault(register.handed_over.day, register.handed_over)
    if register.billed:
        by_day[register.billed.day] = register.billed
    return [by_day[day] for day in sorted(by_day)]
