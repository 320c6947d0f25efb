"""Whether later readings disprove the closing states that a bill estimated, projected or interpolated."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import MeterFacts
from zaehlwerk.billing.calculation.quantity import Segment
from zaehlwerk.billing.calculation.tracks import lay_track
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import Weighting

# A smaller error evens out with the next bill.
TOLERATED_SHARE = Decimal("0.1")


def is_disproved(
    segments: Sequence[Segment], meters: Sequence[MeterFacts], weighting: Weighting, read_on: date
) -> bool:
    """Tells whether a new reading lies below a guessed closing state, or implies one that is too far off.

    `segments` are the bill's, and `meters` hold all readings, with the new one of the day `read_on`.
    A reading of the closing day itself disproves any other state.
    """
    registers = {(meter.number, each.name): (meter, each) for meter in meters for each in meter.registers}
    errors = []
    for key, parts in grouped(segments, lambda part: (part.meter, part.register)).items():
        first, last = parts[0], parts[-1]
        if not last.closing.source.rests_on_other_days or key not in registers:
            continue
        meter, register = registers[key]
        days = Period(first.period.start, last.period.end)
        track = lay_track(meter, replace(register, billed=first.opening), days)
        if track.is_open_ended:
            continue
        # Both count on past the meter's digits, so a rollover is no lower reading.
        billed = first.opening.value + sum(part.units for part in parts)
        if track.last.value < billed:
            return True
        # Only the first reading after the period implies its closing state. An Einzug holds for the eve.
        if track.last.day < read_on - DAY:
            continue
        implied = track.state(days.end, weighting).value
        if track.last.day == days.end and implied != billed:
            return True
        errors.append((implied - billed) * last.factor)
    consumption = sum(part.units * part.factor for part in segments)
    return any(abs(error) > consumption * TOLERATED_SHARE for error in (*errors, sum(errors, Decimal(0))))
