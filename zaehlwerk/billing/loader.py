"""Fetches what the bills of a chunk of contracts are computed from, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import takewhile
from typing import Any

import msgspec
from django.db.models import F

from zaehlwerk.billing.calculation.facts import (
    Advance,
    BilledPeriod,
    BillFacts,
    BonusFacts,
    GasFacts,
    InterimBill,
    Limits,
    MeterFacts,
    Pricing,
    RegisterFacts,
    Slice,
    Source,
    State,
)
from zaehlwerk.billing.calculation.year import billed_year
from zaehlwerk.billing.models import Bill, ReadingRequest, Takeover
from zaehlwerk.billing.pricing import PriceBook
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import BonusClaim, Contract, EndReason
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import (
    BillKind,
    BonusKind,
    Commodity,
    MeterKind,
    ReadingKind,
    RegisterName,
)
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import CalorificValue, Meter, Reading, Register, ReportedValue, StateNumber
from zaehlwerk.takeovers.models import OldBill
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.prices import Metering

# Far enough back for last year's comparison and for a previous occupant's last reading.
LOOK_BACK = timedelta(days=3 * 366)


def time_to_answer(contract: Contract) -> timedelta:
    """Returns how long a customer has to report a reading.

    It is shorter after a Widerruf, whose refund is due within two weeks.
    """
    return timedelta(days=7 if contract.end_reason == EndReason.WITHDRAWAL else 14)


def metering_of(meter: Meter) -> Metering:
    return Metering(MeterKind(meter.kind), meter.equipment)


class Loader:
    """Fetches each kind of record for all contracts at once, when it is first asked for."""

    def __init__(
        self, contracts: Sequence[Contract], supplier: Supplier, today: date, since: date = date.max
    ) -> None:
        """Fetches what the unbilled days need, and those `since` an earlier day."""
        self.supplier, self.today = supplier, today
        self._contracts = contracts
        self._ids = [contract.pk for contract in contracts]
        self._points = [contract.supply_point_id for contract in contracts]
        self._districts = {contract.supply_point.calorific_district for contract in contracts} - {""}
        self._earliest = min(since, min((contract.unbilled_from for contract in contracts), default=today))

    def facts(self, contract: Contract, period: Period | None = None) -> BillFacts:
        point, period, supplier = contract.supply_point, period or contract.open_period, self.supplier
        gas = GasFacts(
            point.state_number,
            point.calorific_district,
            self._calorific_values[point.calorific_district],
            tuple((each.period, each.value) for each in self._reported_calorific[point.pk] if each.value),
            tuple((each.period, each.value) for each in self._reported_state_numbers[point.pk] if each.value),
            tuple((each.valid_from, each.value) for each in self._entered_state_numbers[point.pk]),
        )
        takeover = self._takeover_before(contract, period)
        asked_on, history = self.asked_on(contract), self._history(contract)
        return BillFacts(
            period=period,
            kind=contract.next_bill_kind,
            pricing=self.pricing(contract),
            meters=self.meters(contract),
            expected_kwh=contract.expected_kwh,
            limits=Limits(supplier.min_factor, supplier.max_factor, supplier.max_balance_eur.amount),
            gas=gas if point.commodity == Commodity.GAS else None,
            advances=self._advances(contract, period),
            precedent=billed_year(history, contract.day_weighting),
            history=history,
            interim_bills=self._interim_bills(contract) if period == contract.open_period else (),
            may_estimate=asked_on is not None and asked_on + time_to_answer(contract) <= self.today,
            bonuses=tuple(
                BonusFacts(
                    each.pk,
                    each.name,
                    BonusKind(each.kind),
                    each.gross.amount,
                    each.earned_on,
                    each.granted_for is not None,
                    each.forfeited,
                )
                for each in self.bonuses[contract.pk]
            ),
            pays_installments=contract.interval_months != cycle.MONTHLY,
            awaits_closing_reading=period.end == contract.supply_end
            and self.today < (contract.reading_awaited_until or date.min),
            is_overlong=takeover is not None and cycle.is_overlong(period, takeover.interval_months),
        )

    def pricing(self, contract: Contract) -> Pricing:
        return self._prices.pricing(contract)

    def latest_calorific_value(self, contract: Contract) -> Decimal | None:
        values = self._calorific_values[contract.supply_point.calorific_district]
        return values[max(values)] if values else None

    def asked_on(self, contract: Contract) -> date | None:
        """Returns the day on which the request for the open period's reading went out."""
        return self._requests.get((contract.pk, contract.open_period.end))

    def earlier_bills(self, contract: Contract) -> list[Bill]:
        return [bill for bill in self._bills[contract.supply_point_id] if bill.contract_id == contract.pk]

    def meters(self, contract: Contract) -> tuple[MeterFacts, ...]:
        earlier = [
            bill for bill in self._bills[contract.supply_point_id] if bill.end < contract.unbilled_from
        ]
        last = earlier[-1] if earlier else None
        closing = {
            (meter_id, name): State(last.end, Decimal(value), Source(source))
            for meter_id, name, value, source in last.carry["states"]
        } if last else {}  # fmt: skip
        own, others = (closing, {}) if last and last.contract_id == contract.pk else ({}, closing)
        return tuple(
            MeterFacts(
                number=meter.number,
                registers=tuple(
                    RegisterFacts(
                        RegisterName(name),
                        tuple(self._readings[pk]),
                        own.get((meter.pk, name)),
                        others.get((meter.pk, name)),
                    )
                    for _, pk, name in self._registers[meter.pk]
                ),
                metering=metering_of(meter),
                digits=meter.digits,
                factor=meter.factor,
                installed_on=meter.installed_on,
                removed_on=meter.removed_on,
                position=meter.position,
                low_rate_percent=contract.low_rate_percent,
            )
            for meter in self._meters[contract.supply_point_id]
        )

    def meter_ids(self, contract: Contract) -> dict[str, int]:
        return {meter.number: meter.pk for meter in self._meters[contract.supply_point_id]}

    def old_bills(self, contract: Contract) -> list[tuple[Period, int]]:
        """Returns the old system's periods with their kWh. Of two that overlap, the newer bill counts."""
        found: list[tuple[Period, int]] = []
        for _, start, end, kwh in self._old_bills[contract.pk]:
            if not any(Period(start, end).overlap(known) for known, _ in found):
                found.append((Period(start, end), kwh))
        return found

    def _takeover_before(self, contract: Contract, period: Period) -> Takeover | None:
        """Returns the contract's takeover, if this is the first period that we bill."""
        takeover = self._takeovers.get(contract.pk)
        return takeover if takeover and takeover.unbilled_from == period.start else None

    def _advances(self, contract: Contract, period: Period) -> tuple[Advance, ...]:
        advances = []
        if (takeover := self._takeover_before(contract, period)) and takeover.paid:
            rate = takeover.vat_rate
            if rate is None:
                rate = self.catalog.rates.vat(
                    Commodity(contract.tariff.commodity), min(takeover.date, period.end)
                )
            advances.append(Advance(None, takeover.paid.amount, takeover.paid.amount, rate))
        # No later bill would settle an Abschlag that was raised before the end of supply was known.
        last_day = date.max if period.end == contract.supply_end else period.end
        advances += [
            Advance(due_date, total, total - still_open, rate)
            for _, due_date, total, still_open, rate in self._installments[contract.pk]
            if period.start <= due_date <= last_day
        ]
        return tuple(advances)

    def _history(self, contract: Contract) -> tuple[BilledPeriod, ...]:
        return tuple(
            BilledPeriod(bill.period, {RegisterName(name): kwh for name, kwh in bill.carry["kwh"].items()})
            for bill in self._unbroken_bills(contract)
        )

    def _unbroken_bills(self, contract: Contract) -> list[Bill]:
        """Returns the bills that lead up to the first unbilled day without a gap, oldest first."""
        bills, following = list[Bill](), contract.unbilled_from
        for bill in reversed(self.earlier_bills(contract)):
            if bill.end + DAY != following:
                break
            bills.insert(0, bill)
            following = bill.start
        return bills

    def _to_true_up(self, contract: Contract) -> list[Bill]:
        """Returns the supply year's interim bills, if the next bill is the last of that year."""
        if contract.is_finished or contract.next_bill_kind is BillKind.INTERIM:
            return []
        newest_first = reversed(self._unbroken_bills(contract))
        return list(takewhile(lambda bill: bill.kind == BillKind.INTERIM, newest_first))[::-1]

    def _interim_bills(self, contract: Contract) -> tuple[InterimBill, ...]:
        return tuple(self._printed_interim_bills[bill.pk] for bill in self._to_true_up(contract))

    @property
    def catalog(self) -> Catalog:
        return self._prices.catalog

    @cached_property
    def _prices(self) -> PriceBook:
        return PriceBook(self._ids, self.supplier)

    @cached_property
    def bonuses(self) -> dict[int, list[BonusClaim]]:
        return grouped(
            BonusClaim.objects.filter(contract__among=self._ids).order_by("pk"), lambda each: each.contract_id
        )

    @cached_property
    def _meters(self) -> dict[int, list[Meter]]:
        return grouped(
            Meter.objects.filter(supply_point__among=self._points), lambda meter: meter.supply_point_id
        )

    @cached_property
    def _registers(self) -> dict[int, list[tuple[int, int, str]]]:
        registers = Register.objects.filter(meter__supply_point__among=self._points)
        return grouped(registers.values_list("meter", "pk", "name"), lambda row: row[0])

    @cached_property
    def _readings(self) -> dict[int, list[State]]:
        readings = Reading.objects.filter(
            register__meter__supply_point__among=self._points,
            date__range=(self._earliest - LOOK_BACK, self.today),
        )
        states = defaultdict(list)
        for register_id, day, value, kind in readings.values_list("register", "date", "value", "kind"):
            states[register_id].append(State.read(day, value, ReadingKind(kind)))
        return states

    @cached_property
    def _bills(self) -> dict[int, list[Bill]]:
        bills = Bill.objects.filter(
            contract__supply_point__among=self._points, end__gte=self._earliest - LOOK_BACK, is_valid=True
        )
        fields = ("kind", "start", "end", "kwh", "annual_kwh", "carry", "contract__supply_point")
        return grouped(
            bills.select_related("contract").only(*fields).order_by("end"),
            lambda bill: bill.contract.supply_point_id,
        )

    @cached_property
    def _calorific_values(self) -> dict[str, dict[date, Decimal]]:
        values: dict[str, dict[date, Decimal]] = defaultdict(dict)
        rows = CalorificValue.objects.filter(
            district__in=self._districts, month__gte=self._earliest - LOOK_BACK
        )
        for district, month, value in rows.values_list("district", "month", "value"):
            values[district][month] = value
        return values

    @cached_property
    def _reported_calorific(self) -> dict[int | None, list[ReportedValue]]:
        values = ReportedValue.objects.calorific_values().filter(
            supply_point__among=self._points, end__gte=self._earliest - LOOK_BACK
        )
        return grouped(values.order_by("-message__written_at", "-pk"), lambda each: each.supply_point_id)

    @cached_property
    def _reported_state_numbers(self) -> dict[int | None, list[ReportedValue]]:
        values = ReportedValue.objects.state_numbers().filter(supply_point__among=self._points)
        return grouped(values.order_by("-message__written_at", "-pk"), lambda each: each.supply_point_id)

    @cached_property
    def _entered_state_numbers(self) -> dict[int, list[StateNumber]]:
        values = StateNumber.objects.filter(supply_point__among=self._points)
        return grouped(values, lambda each: each.supply_point_id)

    @cached_property
    def _printed_interim_bills(self) -> dict[int, InterimBill]:
        """Reads the interim bills from their letters, by the bill's id."""
        ids = [bill.pk for contract in self._contracts for bill in self._to_true_up(contract)]
        rows = Bill.objects.filter(pk__among=ids).values_list(
            "pk", "number", "annual_kwh", "document__content__bill__quantity__slices"
        )
        return {
            pk: InterimBill(number, annual_kwh, msgspec.convert(slices, tuple[Slice, ...], str_keys=True))
            for pk, number, annual_kwh, slices in rows
        }

    @cached_property
    def _installments(self) -> dict[int, list[tuple[Any, ...]]]:
        entries = Entry.objects.filter(
            contract__among=self._ids, kind=EntryKind.INSTALLMENT, due_date__gte=self._earliest, reversal=None
        ).order_by("due_date")
        return grouped(
            entries.values_list("contract", "due_date", "total", "open", "vat_rate"), lambda row: row[0]
        )

    @cached_property
    def _takeovers(self) -> dict[int, Takeover]:
        rows = Takeover.objects.filter(contract__among=self._ids, unbilled_from__gte=self._earliest)
        return {each.contract_id: each for each in rows}

    @cached_property
    def _old_bills(self) -> dict[int, list[tuple[int, date, date, int]]]:
        bills = OldBill.objects.filter(contract__among=self._ids, end__gte=self._earliest - LOOK_BACK)
        newest_first = bills.order_by(F("date").desc(nulls_last=True), "-pk")
        return grouped(newest_first.values_list("contract", "start", "end", "kwh"), lambda row: row[0])

    @cached_property
    def _requests(self) -> dict[tuple[int, date], date | None]:
        requests = ReadingRequest.objects.filter(contract__among=self._ids, period_end__gte=self._earliest)
        rows = requests.values_list("contract", "period_end", "document__sent_on")
        return {(contract_id, period_end): sent_on for contract_id, period_end, sent_on in rows}
