"""What bills say, read back from their snapshots and cut to a span of days."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import Bill
from zaehlwerk.billing.simulation import simulate
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, EARLIEST, LATEST, Period
from zaehlwerk.core.rounding import ZERO, split
from zaehlwerk.core.vocabulary import BillKind, Weighting
from zaehlwerk.documents.letters import frozen
from zaehlwerk.metering.weighting import weight

ALWAYS = Period(EARLIEST, LATEST)
ERASED = "Nach der Aufbewahrungsfrist gelöscht"


@dataclass(frozen=True, slots=True)
class Position:
    """A line of a bill. The quantity delivered is a position of its own, with no name."""

    contract: Contract
    tariff: str
    name: str
    price: Decimal
    kwh: int
    net: Decimal
    charged: bool

    @property
    def sold(self) -> tuple[int, Decimal]:
        return 0 if self.name else self.kwh, self.net if self.charged else ZERO


def with_snapshots(ids: Iterable[int]) -> QuerySet[Bill]:
    return Bill.objects.filter(pk__in=ids).select_related(
        "document", "contract__tariff", "contract__supply_point", "entry__reverses__bill__document"
    )


def original_of(bill: Bill) -> Bill:
    return bill.entry.reverses.bill if bill.kind == BillKind.CANCELLATION and bill.entry.reverses else bill


def billed(bill: Bill, within: Period = ALWAYS) -> Iterator[Position]:
    """Yields a bill's positions within a span.

    A Storno has the positions of the bill that it cancels, negated.
    """
    original = original_of(bill)
    content, sign = original.document.content, 1 if original is bill else -1
    if content.get("erased"):
        whole = {"period": frozen(bill.period), "name": "", "kwh": original.kwh, "net": original.net.amount}
        yield from _cut(bill.contract, ERASED, whole, within, sign, charged=True)
    else:
        spells = [(_period(spell), spell["tariff"]) for spell in content["spells"]]
        yield from _positions(bill.contract, content["bill"], spells, within, sign)


def awaiting_a_bill(until: date) -> ContractQuerySet:
    return Contract.objects.unfinished().filter(supply_start__lte=until).exclude(billed_until__gte=until)


def projected(
    ids: Iterable[int], within: Period, today: date, failures: dict[str, str]
) -> Iterator[Position]:
    """Yields what a bill up to the span's last day would say.

    `failures` gets the contracts that have none.
    """
    contracts = list(awaiting_a_bill(within.end).with_parties().filter(pk__in=ids))
    loader = Loader(contracts, Supplier.current(), today)
    for contract in contracts:
        until = min(within.end, contract.supply_end or LATEST)
        try:
            bill = simulate(contract, until, loader)
        except Obstacle as obstacle:
            failures[contract.number] = obstacle.text
            continue
        spells = _spells(loader.pricing(contract), Period(contract.unbilled_from, until))
        yield from _positions(contract, frozen(bill), spells, within, 1)


def _spells(pricing: Pricing, period: Period) -> list[tuple[Period, str]]:
    return [(days, spell.product.name) for days, spell in pricing.spells(period)]


def _positions(
    contract: Contract, bill: Mapping[str, Any], spells: list[tuple[Period, str]], within: Period, sign: int
) -> Iterator[Position]:
    slices = [
        {"period": part["period"], "name": "", "kwh": sum(part["kwh"].values()), "net": 0}
        for part in bill["quantity"]["slices"]
    ]
    for lines, charged in ((slices + list(bill["lines"]), True), (bill["included"], False)):
        for line in lines:
            tariff = next((name for days, name in spells if _period(line).end in days), spells[-1][1])
            yield from _cut(contract, tariff, line, within, sign, charged=charged)


def _cut(
    contract: Contract, tariff: str, line: Mapping[str, Any], within: Period, sign: int, *, charged: bool
) -> Iterator[Position]:
    """Yields the part of a line that lies within a span.

    Energy divides by the contract's day weights, everything else by days; no kWh or cent is lost.
    """
    parts = _period(line).cut([within.start, within.end + DAY])
    weighting = Weighting.LINEAR if line["kwh"] is None else contract.day_weighting
    weights = [weight(weighting, part) for part in parts]
    kwh, cents = split(line["kwh"] or 0, weights), split(int(Decimal(line["net"]) * 100), weights)
    for part, its_kwh, its_cents in zip(parts, kwh, cents, strict=True):
        if part.start in within:
            price, net = Decimal(line.get("price", 0)), Decimal(sign * its_cents).scaleb(-2)
            yield Position(contract, tariff, line["name"], price, sign * its_kwh, net, charged)


def _period(record: Mapping[str, Any]) -> Period:
    return Period(*(date.fromisoformat(record["period"][edge]) for edge in ("start", "end")))
