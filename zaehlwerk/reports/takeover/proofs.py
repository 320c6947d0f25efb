"""The reconciliation and the parallel run, as both the commands and the pages give them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from zaehlwerk.core.period import Period
from zaehlwerk.core.tables.resource import TableResource
from zaehlwerk.core.tables.source import Source
from zaehlwerk.reports.tables import ReportTable
from zaehlwerk.reports.takeover import balances, differences, sums
from zaehlwerk.reports.takeover.differences import Difference
from zaehlwerk.reports.takeover.parallel_run import ComparisonTable
from zaehlwerk.takeovers.models import ColumnName

TABLES: dict[str, type[TableResource]] = {"reconcile": balances.BalanceTable, "compare": ComparisonTable}


@dataclass(frozen=True, slots=True)
class Proof:
    differences: Sequence[Difference]
    tables: list[ReportTable]
    notes: Sequence[str] = ()


def reconcile(taken_over: sums.TakenOver, data: bytes | None, today: date, source: Source) -> Proof:
    """Holds what was taken over against a table of balances, or without one against the column Saldo."""
    tables = sums.tables(taken_over)
    if data is None:
        found = balances.against_contracts_table()
        note = "Verglichen ist mit der Spalte „Saldo“ der Verträge."
        return Proof(found, [*differences.tables(found, note), *tables] if found else tables)
    table = balances.BalanceTable(today, replace(source, column_names=ColumnName.of("reconcile")))
    report = table.load(data)
    return Proof(
        table.differences, [*differences.tables(table.differences, _about(table)), *tables], report.notes
    )


def compare(data: bytes, today: date, source: Source) -> Proof:
    table = ComparisonTable(today, replace(source, column_names=ColumnName.of("compare")))
    report = table.load(data)
    dated = [
        replace(
            each, cause=f"{each.cause} ({Period(each.start, each.end)})" if ":" in each.cause else each.cause
        )
        for each in table.differences
    ]
    return Proof(
        table.differences, [table.by_tariff(), *differences.tables(dated, _about(table))], report.notes
    )


def _about(table: TableResource) -> str:
    return f"Geprüft: {table.report.summary()} aus „{table.source.name}“, SHA-256 {table.sha256[:16]}…"
