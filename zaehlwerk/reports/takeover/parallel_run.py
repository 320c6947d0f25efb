"""Calculates the periods that the old system has billed, and lists where the amounts differ."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import BillFacts
from zaehlwerk.billing.calculation.recalculation import likely_cause, recalculate
from zaehlwerk.billing.loader import Loader
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import LONGEST_PERIOD
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record, TableResource
from zaehlwerk.reports.tables import ReportTable, summed
from zaehlwerk.reports.takeover.differences import Difference
from zaehlwerk.takeovers.models import OldBill


@dataclass(frozen=True, slots=True)
class BillDifference(Difference):
    start: date
    end: date


@dataclass(slots=True)
class _Sums:
    bills: int = 0
    equal: int = 0
    theirs: Decimal = ZERO
    ours: Decimal = ZERO


class ComparisonTable(TableResource):
    """Stores nothing. After `load`, `differences` has the result."""

    contract = Column("Vertragskonto", widgets.Code(), required=True)
    start = Column("Von", widgets.Day(), required=True)
    end = Column("Bis", widgets.Day(), required=True)
    kwh = Column("kWh", widgets.Number(whole=True), like=(OldBill, "kwh"), required=True)
    gross = Column("Brutto", widgets.Number(), like=(OldBill, "gross"), required=True)

    differences: list[BillDifference]

    def store(self, records: list[Record]) -> None:
        self.differences, self._by_tariff = [], dict[str, _Sums]()
        for record in records:
            record.gross += ZERO
            if record.end < record.start:
                self.object_to(record, "end", "Der Zeitraum endet vor seinem Beginn.")
            elif record.end - record.start > LONGEST_PERIOD:
                self.object_to(record, "end", "Der Zeitraum ist länger als drei Jahre.")
        if not self.has_objected:
            for chunk in batched(records, BATCH):
                self._compare(chunk)
                self.advance(len(chunk))
        self.report.counts["Rechnungen"] = len(records)

    @garbage_collected_afterwards()
    def _compare(self, records: list[Record]) -> None:
        found = (
            Contract.objects.filter(number__in={each.contract for each in records})
            .with_parties()
            .select_related("takeover")
        )
        contracts = {each.number: each for each in found}
        loader = Loader(
            list(contracts.values()),
            Supplier.current(),
            self.today,
            since=min(each.start for each in records),
        )
        products = [loader.catalog.product(pk, None) for pk in loader.catalog.tariffs]
        for record in records:
            contract, ours, cause = contracts.get(record.contract), None, "Nicht übernommen"
            if contract:
                try:
                    facts, bill = recalculate(
                        _facts(contract, Period(record.start, record.end), loader), record.kwh
                    )
                except Obstacle as obstacle:
                    cause = f"Nicht zu berechnen: {obstacle.text}"
                else:
                    ours = bill.gross
                    cause = (
                        likely_cause(facts, bill, record.kwh, record.gross, products)
                        if ours != record.gross
                        else ""
                    )
            if cause:
                self.differences.append(
                    BillDifference(record.contract, record.gross, ours, cause, record.start, record.end)
                )
            sums = self._by_tariff.setdefault(
                contract.tariff.code if contract else "Nicht übernommen", _Sums()
            )
            sums.bills += 1
            sums.equal += int(not cause)
            sums.theirs += record.gross
            sums.ours += ours or ZERO

    def by_tariff(self) -> ReportTable:
        return summed(
            "Nach Tarif",
            [
                ("Tarif", "text"),
                ("Rechnungen", "number"),
                ("Auf den Cent gleich", "number"),
                ("Altsystem", "euro"),
                ("Zählwerk", "euro"),
            ],
            [
                [code, each.bills, each.equal, each.theirs, each.ours]
                for code, each in sorted(self._by_tariff.items())
            ],
            "Zählwerk rechnet mit seinen Zählerständen. Wo sie den Zeitraum nicht decken, nimmt es die "
            "Menge des Altsystems.",
        )


def _facts(contract: Contract, period: Period, loader: Loader) -> BillFacts:
    """Returns the facts of the bill for these days, as they are when it is first made."""
    facts, takeover = loader.facts(contract, period), getattr(contract, "takeover", None)
    credited_here = {each.pk for each in loader.bonuses[contract.pk] if each.granted_for == period.end}
    # The bonuses that came as open are not in a bill that the old system had issued by then.
    is_ours = takeover is None or period.start >= takeover.unbilled_from
    return replace(
        facts,
        kind=cycle.bill_kind(
            period.end, contract.interval_months, contract.supply_start, contract.supply_end
        ),
        bonuses=tuple(
            replace(each, granted=False) if each.key in credited_here else each
            for each in facts.bonuses
            if is_ours
        ),
        advances=(),
        pays_installments=False,
    )
