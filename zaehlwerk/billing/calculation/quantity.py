"""How many kWh were used, slice by slice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from zaehlwerk.billing.calculation.facts import BillFacts, MeterFacts, Slice, Source, State, YearBasis
from zaehlwerk.billing.calculation.gas import Conversion, conversion, state_numbers
from zaehlwerk.billing.calculation.registers import meter_shares, register_shares, serving_on
from zaehlwerk.billing.calculation.tracks import Projection, Track, carried_over, is_recent, lay_track
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import DAY, Period, year_ending
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import MAIN_POSITION, Reason, RegisterName, Weighting
from zaehlwerk.metering.weighting import weight, weight_between


class ReadingAwaited(Exception):  # noqa: N818
    """The period has no recent reading, and it is too early to estimate."""


@dataclass(frozen=True, slots=True)
class Segment:
    """One register of one meter within one slice."""

    period: Period
    meter: str
    register: RegisterName
    opening: State
    closing: State
    units: Decimal
    factor: Decimal
    kwh: int
    rolled_over: bool
    state_number: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Basis:
    """What a closing state that nobody read rests on (§ 40a(2) EnWG)."""

    source: Source
    last_known: date
    annual_kwh: int | None = None
    from_precedent: bool = False
    twelve_months: bool = False
    """The precedent is the last twelve billed months, since the last period was too short."""


@dataclass(frozen=True, slots=True)
class Quantity:
    segments: tuple[Segment, ...]
    slices: tuple[Slice, ...]
    kwh: int
    annual_kwh: int
    conversion: Conversion | None
    basis: Basis | None

    @property
    def kwh_by_register(self) -> dict[RegisterName, int]:
        totals: Counter[RegisterName] = Counter()
        for segment in self.segments:
            totals[segment.register] += segment.kwh
        return dict(totals)


@dataclass(frozen=True, slots=True)
class _Converter:
    """Turns what a meter counts into kWh."""

    gas: Conversion | None
    state_numbers: dict[Period, Decimal]
    weighting: Weighting

    def state_number(self, day: date) -> Decimal | None:
        return next((value for days, value in self.state_numbers.items() if day in days), None)

    def kwh_per_unit(self, period: Period) -> Fraction:
        """Returns the mean over these days, by day weight."""
        if self.gas is None:
            return Fraction(1)
        weights = [
            (value, weight(self.weighting, part))
            for days, value in self.state_numbers.items()
            if (part := days.overlap(period))
        ]
        weighted = sum(Fraction(value) * days_weight for value, days_weight in weights)
        total = sum(days_weight for _, days_weight in weights)
        return Fraction(self.gas.calorific_value) * weighted / total


def needs_reading(meters: Sequence[MeterFacts], period: Period) -> bool:
    return any(
        not any(is_recent(state.day, period) for state in register.readings)
        for meter in meters
        if meter.service_in(Period(period.end, period.end))
        for register in meter.registers
    )


def annualised(kwh: int, period: Period, weighting: Weighting) -> int:
    return whole(Fraction(kwh * weight(weighting, year_ending(period.end)), weight(weighting, period)))


def measure(facts: BillFacts, cuts: set[date]) -> Quantity:
    """Works out the kWh of each slice. `cuts` are the days on which prices or rates change."""
    weighting = facts.pricing.weighting
    tracks = _lay_tracks(facts)
    is_awaited = facts.awaits_closing_reading and any(track.is_open_ended for track in tracks)
    if (is_awaited or needs_reading(facts.meters, facts.period)) and not facts.may_estimate:
        raise ReadingAwaited
    gas = conversion(facts.gas, facts.period, weighting) if facts.gas else None
    dated = state_numbers(facts.gas, facts.period) if facts.gas else {}
    converter = _Converter(gas, dated, weighting)
    tracks = [_project(track, tracks, facts, converter) if track.is_open_ended else track for track in tracks]

    segments, slices = [], []
    for period in facts.period.cut(cuts | _metering_changes(tracks) | {days.start for days in dated}):
        kwh: Counter[RegisterName] = Counter()
        running = [(track, part) for track in tracks if (part := track.service.overlap(period))]
        for track, part in running:
            segments.append(_segment(track, part, weighting, converter))
            kwh[track.register] += segments[-1].kwh
        main = min((track.meter for track, _ in running), key=lambda meter: meter.position)
        slices.append(Slice(period, main.metering, dict(kwh)))

    total = sum(segment.kwh for segment in segments)
    annual_kwh = annualised(total, facts.period, weighting)
    _check_rollovers(tracks, annual_kwh, facts)
    return Quantity(tuple(segments), tuple(slices), total, annual_kwh, gas, _basis(tracks, facts))


def _lay_tracks(facts: BillFacts) -> list[Track]:
    period, tracks = facts.period, []
    serving = [(service, meter) for meter in facts.meters if (service := meter.service_in(period))]
    uncovered = period.start
    for service, meter in sorted(serving, key=lambda pair: pair[0]):
        if service.start > uncovered or not meter.registers:
            break
        uncovered = max(uncovered, service.end + DAY)
        for register in meter.registers:
            tracks.append(lay_track(meter, carried_over(meter, register, facts.meters), service))
            if tracks[-1].is_open_ended and service.end < period.end:
                raise Obstacle(
                    Reason.MISSING_READING,
                    f"Für Zähler {meter.number} ({register.name}) fehlt der Stand beim Ausbau am "
                    f"{german.day(service.end)}.",
                )
    if uncovered in period:
        raise Obstacle(
            Reason.MISSING_METER,
            f"Ab dem {german.day(uncovered)} hat die Verbrauchsstelle keinen Zähler mit einem Zählwerk.",
        )
    return tracks


def _metering_changes(tracks: list[Track]) -> set[date]:
    """Returns the first days of meters of another kind, which have another Messpreis."""
    return {
        later.service.start
        for earlier, later in pairwise(track for track in tracks if track.meter.position == MAIN_POSITION)
        if earlier.meter.metering != later.meter.metering
    }


def _project(track: Track, tracks: list[Track], facts: BillFacts, converter: _Converter) -> Track:
    if is_recent(track.last.day, facts.period) and (pace := _pace_so_far(track, tracks, facts)) is not None:
        return replace(track, projection=Projection(pace / Fraction(track.meter.factor), Source.EXTRAPOLATED))
    annual_kwh = facts.precedent.annual_kwh if facts.precedent else facts.expected_kwh
    year = weight(facts.pricing.weighting, year_ending(facts.period.end))
    kwh_per_unit = converter.kwh_per_unit(Period(track.last.day + DAY, facts.period.end))
    units = annual_kwh * _register_share(track, facts) / kwh_per_unit / Fraction(track.meter.factor)
    return replace(track, projection=Projection(units / year, Source.ESTIMATED))


def _pace_so_far(track: Track, tracks: list[Track], facts: BillFacts) -> Fraction | None:
    """Returns the register's use per unit of weight since the period began, over successive meters."""
    weighting, used, elapsed = facts.pricing.weighting, Decimal(0), 0
    for each in tracks:
        eve, until = each.service.start - DAY, min(each.last.day, each.service.end)
        if (each.register, each.meter.position) == (track.register, track.meter.position) and until > eve:
            used += (
                each.state(until, weighting).value - each.state(eve, weighting).value
            ) * each.meter.factor
            elapsed += weight_between(weighting, eve, until)
    return Fraction(used) / elapsed if elapsed else None


def _register_share(track: Track, facts: BillFacts) -> Fraction:
    billed = facts.precedent.kwh_by_register if facts.precedent else {}
    shares = register_shares(track.meter, facts.meters, billed)
    of_meter = meter_shares(serving_on(track.service.end, facts.meters), facts.meters)[track.meter.number]
    return of_meter * Fraction(shares[track.register], sum(shares.values()))


def _segment(track: Track, part: Period, weighting: Weighting, converter: _Converter) -> Segment:
    first, last = track.state(part.start - DAY, weighting), track.state(part.end, weighting)
    units = last.value - first.value
    opening, closing = track.as_shown(first), track.as_shown(last)
    return Segment(
        period=part,
        meter=track.meter.number,
        register=track.register,
        opening=opening,
        closing=closing,
        units=units,
        factor=track.meter.factor,
        kwh=whole(Fraction(units * track.meter.factor) * converter.kwh_per_unit(part)),
        rolled_over=closing.value - opening.value != units,
        state_number=converter.state_number(part.start),
    )


def _check_rollovers(tracks: list[Track], annual_kwh: int, facts: BillFacts) -> None:
    for track in tracks:
        if track.rollover and not facts.limits.allow(annual_kwh, facts.expected_kwh):
            before, after = track.rollover
            advice = ""
            if before.source.is_projected:
                advice = " Stimmt der neue Stand, ist zuerst die Rechnung davor zu berichtigen (Korrekturen)."
            raise Obstacle(
                Reason.LOWER_READING,
                f"Zähler {track.meter.number} ({track.register}) fällt von {german.number(before.value)} "
                f"({german.day(before.day)}, {before.source.label}) auf {german.number(after.value)} "
                f"({german.day(after.day)}). Ein Überlauf ergäbe {german.number(annual_kwh)} kWh im Jahr, "
                f"erwartet sind {german.number(facts.expected_kwh)} kWh.{advice}",
            )


def _basis(tracks: list[Track], facts: BillFacts) -> Basis | None:
    projected = {track.projection.source: track.last.day for track in tracks if track.projection}
    if Source.ESTIMATED in projected:
        annual_kwh = facts.precedent.annual_kwh if facts.precedent else facts.expected_kwh
        return Basis(
            Source.ESTIMATED,
            projected[Source.ESTIMATED],
            annual_kwh,
            from_precedent=facts.precedent is not None,
            twelve_months=facts.precedent is not None and facts.precedent.basis is YearBasis.TWELVE_MONTHS,
        )
    return Basis(Source.EXTRAPOLATED, projected[Source.EXTRAPOLATED]) if projected else None
