"""The one rule by which every door judges whether a new reading is plausible.

What a door does with a doubt is its own matter: a clerk is asked, a customer gives a reason, and a file or
another system has its reading stored and referred to a clerk.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Count

from zaehlwerk.billing.loader import LOOK_BACK
from zaehlwerk.contracts.models import Concern, ConcernKind, Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import LATEST, year_ending
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import Commodity, ReadingKind, RegisterName, Weighting
from zaehlwerk.metering.models import CalorificValue, Meter, Reading
from zaehlwerk.metering.weighting import weight, weight_between

# Over a few days any ratio is possible, so a week's use either way is never odd.
LEEWAY = Fraction(1, 52)
# Good enough while a gas factor is missing.
USUAL_KWH_PER_M3 = 10
TIME_TO_CHECK = timedelta(days=3)
DOUBTS_NAMED = 5
NOTES_SHOWN = 50


@dataclass(frozen=True, slots=True)
class Doubt:
    """What is odd about the readings of one meter on one day."""

    readings: tuple[Reading, ...]
    text: str
    compared_with: date | None
    """The day of the other reading that the text tells of, which may be another occupant's."""
    contract_id: int | None

    def __str__(self) -> str:
        first = self.readings[0]
        values = ", ".join(_shown(reading) for reading in self.readings)
        return f"Zähler {first.register.meter}, {values} am {german.day(first.date)}: {self.text}"


def doubts(readings: Sequence[Reading]) -> list[Doubt]:
    """Judges new or changed readings, saved or not, in a fixed number of queries.

    Each is compared with the stored readings around it and with the earlier ones among these.
    """
    if not readings:
        return []
    check = _Check(readings)
    occasions = grouped(sorted(readings, key=_moment), lambda each: (each.register.meter_id, *_kind_on(each)))
    found = (check.judge(together) for together in occasions.values())
    return [doubt for doubt in found if doubt]


def refer_to_clerk(found: Collection[Doubt], today: date) -> None:
    """Opens an Anliegen for each contract whose odd readings were stored with nobody to ask."""
    by_contract = grouped((doubt for doubt in found if doubt.contract_id), lambda doubt: doubt.contract_id)
    concerns = []
    for contract_id, its_doubts in by_contract.items():
        lines = [str(doubt) for doubt in its_doubts[:DOUBTS_NAMED]]
        if more := len(its_doubts) - len(lines):
            lines.append(f"Dazu {german.count(more, 'weiterer Stand', 'weitere Stände')}.")
        lines.append("Das ist so gespeichert. Bitte prüfen und bei Bedarf unter „Zählerstände“ berichtigen.")
        concerns.append(
            Concern(
                contract_id=contract_id,
                kind=ConcernKind.READING,
                opened_on=today,
                due_on=today + TIME_TO_CHECK,
                text="\n".join(lines),
            )
        )
    Concern.objects.bulk_create(concerns, BATCH)


def notes(found: Sequence[Doubt]) -> list[str]:
    """Returns what a file's preview and its summary say about its odd readings."""
    lines = [f"Auffällig, wird gespeichert und zur Prüfung vorgelegt: {each}" for each in found[:NOTES_SHOWN]]
    if more := len(found) - len(lines):
        lines.append(f"Dazu {german.count(more, 'weiterer auffälliger Stand', 'weitere auffällige Stände')}.")
    return lines


class _Known(NamedTuple):
    day: date
    at_end_of_day: bool
    value: Decimal


class _Supply(NamedTuple):
    """A contract at the meter, with what it is expected to use."""

    contract_id: int
    start: date
    end: date
    expected_kwh: int
    weighting: Weighting
    kwh_per_unit: Decimal


class _Finding(NamedTuple):
    text: str
    compared_with: date | None = None


class _Check:
    def __init__(self, readings: Sequence[Reading]) -> None:
        self._readings, self._supplier = readings, Supplier.current()

    def judge(self, together: Sequence[Reading]) -> Doubt | None:
        """Judges one meter's readings of one day and kind. Call it for the earliest first."""
        first = together[0]
        meter = first.register.meter
        finding = self._misplaced_installation(first) or self._out_of_line(together, meter)
        if finding is None:
            # An odd reading is no measure for the next, and a substitute value is itself a guess.
            for reading in together:
                if reading.kind != ReadingKind.SUBSTITUTE:
                    self._known[reading.register_id].append(_Known(*_moment(reading), reading.value))
            return None
        supplies = self._supplies[meter.supply_point_id]
        contract_id = next((each.contract_id for each in supplies if each.start <= first.date), None)
        return Doubt(tuple(together), finding.text, finding.compared_with, contract_id)

    def _misplaced_installation(self, reading: Reading) -> _Finding | None:
        meter = reading.register.meter
        if reading.kind != ReadingKind.INSTALLATION or meter.installed_on == reading.date:
            return None
        earlier_days = [
            meter.installed_on or LATEST,
            *(known.day for known in self._known[reading.register_id]),
            *(supply.start for supply in self._supplies[meter.supply_point_id]),
        ]
        if min(earlier_days) >= reading.date:
            return None
        return _Finding(
            "Dieser Zähler hing schon vor diesem Tag dort. "
            "Ein Einbau gehört zu einem Zählerwechsel mit der Nummer des neuen Zählers."
        )

    def _out_of_line(self, together: Sequence[Reading], meter: Meter) -> _Finding | None:
        steps = []
        for reading in together:
            known, now = self._known[reading.register_id], _Known(*_moment(reading), reading.value)
            before = max((each for each in known if each[:2] <= now[:2]), default=None)
            after = min((each for each in known if each[:2] > now[:2]), default=None)
            if after and after.value < now.value and not self._is_rollover(meter, now, after):
                return _Finding(f"Der Stand ist höher als der spätere {_named(after)}.", after.day)
            if before and now.value < before.value and not self._is_rollover(meter, before, now):
                return _Finding(f"Der Stand ist niedriger als der {_named(before)}.", before.day)
            if before:
                steps.append((before, now))
        return self._unusual_consumption(meter, steps) if steps else None

    def _is_rollover(self, meter: Meter, before: _Known, after: _Known) -> bool:
        is_supplied = bool(self._supplies_between(meter, before.day, after.day))
        return is_supplied and self._unusual_consumption(meter, [(before, after)]) is None

    def _unusual_consumption(self, meter: Meter, steps: Sequence[tuple[_Known, _Known]]) -> _Finding | None:
        """Compares what the registers counted with the limits of `[review]`. Each step is one register's."""
        since, until = min(before.day for before, _ in steps), steps[0][1].day
        supplies = self._supplies_between(meter, since, until)
        if not supplies:
            return None
        supply = max(supplies, key=lambda each: each.expected_kwh)
        # Adding a full turn of the dials makes a rollover count forwards.
        turn = 10**meter.digits
        units = sum((after.value - before.value + turn) % turn for before, after in steps)
        used = Fraction(units * meter.factor * supply.kwh_per_unit)
        elapsed = sum(weight_between(supply.weighting, before.day, until) for before, _ in steps)
        year = weight(supply.weighting, year_ending(until))
        expected = Fraction(supply.expected_kwh * elapsed, year * len(steps))

        leeway = supply.expected_kwh * LEEWAY
        too_much = used > expected * Fraction(self._supplier.max_factor) + leeway
        too_little = used < expected * Fraction(self._supplier.min_factor) - leeway
        # Little use says nothing if a register or meter is missing, or if the home may have stood empty.
        is_complete = len(steps) == self._registers_beside(
            meter, until
        ) and supply.start <= since + timedelta(1)
        if not (too_much or (too_little and is_complete)):
            return None
        text = (
            f"Seit dem Stand vom {german.day(since)} wären das {german.number(whole(used))} kWh. "
            f"Erwartet hätten wir etwa {german.number(whole(expected))} kWh."
        )
        return _Finding(text, since)

    def _supplies_between(self, meter: Meter, since: date, until: date) -> list[_Supply]:
        supplies = self._supplies[meter.supply_point_id]
        return [each for each in supplies if each.start <= until and since <= each.end]

    def _registers_beside(self, meter: Meter, day: date) -> int:
        """Counts the meter's registers, and those of the meters that count beside it."""
        return sum(
            each.register_count
            for each in self._meters[meter.supply_point_id]
            if each == meter or (each.position != meter.position and each.serves_on(day))
        )

    @cached_property
    def _known(self) -> dict[int, list[_Known]]:
        stored = Reading.objects.filter(
            register__among={each.register_id for each in self._readings},
            date__gte=min(each.date for each in self._readings) - LOOK_BACK,
        ).exclude(kind=ReadingKind.SUBSTITUTE)
        judged_ids = {each.pk for each in self._readings}
        judged = {(each.register_id, *_kind_on(each)) for each in self._readings}
        known = defaultdict(list)
        for pk, register_id, day, kind, value in stored.values_list(
            "pk", "register", "date", "kind", "value"
        ):
            if pk not in judged_ids and (register_id, day, kind) not in judged:
                known[register_id].append(_Known(day, kind != ReadingKind.MOVE_IN, value))
        return known

    @cached_property
    def _meters(self) -> dict[int, list[Any]]:
        """Loads the meters by Verbrauchsstelle, each with the number of its registers."""
        points = {each.register.meter.supply_point_id for each in self._readings}
        meters = Meter.objects.filter(supply_point__among=points).annotate(register_count=Count("registers"))
        return grouped(meters, lambda meter: meter.supply_point_id)

    @cached_property
    def _supplies(self) -> dict[int, list[_Supply]]:
        """Loads the contracts by Verbrauchsstelle, newest first."""
        points = {each.register.meter.supply_point_id for each in self._readings}
        contracts = Contract.objects.filter(supply_point__among=points).order_by("-supply_start")
        rows = contracts.values_list(
            "pk", "supply_point", "supply_start", "supply_end", "expected_kwh", "weighting",
            "tariff__weighting", "tariff__commodity", "supply_point__state_number",
            "supply_point__calorific_district", named=True,
        )  # fmt: skip
        values = CalorificValue.objects.filter(
            district__in=contracts.values("supply_point__calorific_district")
        )
        latest_calorific = dict(values.order_by("month").values_list("district", "value"))
        supplies = defaultdict(list)
        for row in rows:
            kwh_per_unit = Decimal(1)
            if row.tariff__commodity == Commodity.GAS:
                calorific = latest_calorific.get(row.supply_point__calorific_district, 0)
                kwh_per_unit = Decimal((row.supply_point__state_number or 0) * calorific or USUAL_KWH_PER_M3)
            weighting = Weighting(row.weighting or row.tariff__weighting)
            supplies[row.supply_point].append(
                _Supply(
                    row.pk,
                    row.supply_start,
                    row.supply_end or LATEST,
                    row.expected_kwh,
                    weighting,
                    kwh_per_unit,
                )
            )
        return supplies


def _moment(reading: Reading) -> tuple[date, bool]:
    """Returns the day, and whether the reading holds for its end."""
    return reading.date, reading.kind != ReadingKind.MOVE_IN


def _kind_on(reading: Reading) -> tuple[date, str]:
    return reading.date, reading.kind


def _named(known: _Known) -> str:
    return f"vom {german.day(known.day)} ({german.number(known.value)})"


def _shown(reading: Reading) -> str:
    if reading.register.name == RegisterName.SINGLE:
        return german.number(reading.value)
    return f"{german.number(reading.value)} ({reading.register.name})"
