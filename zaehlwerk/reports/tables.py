"""What a report consists of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal

Kind = Literal["text", "account", "number", "euro"]
# Hands out ids a chunk at a time, and notes the progress.
ChunksWithProgress = Callable[[Iterable[int]], Iterator[list[int]]]


@dataclass(frozen=True, slots=True)
class ReportTable:
    title: str
    columns: Sequence[tuple[str, Kind]]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    sums: Sequence[Any] | None = None

    def typed_rows(self) -> Iterator[list[Any]]:
        """Yields the rows with numbers as numbers again, after JSON has held them as text."""
        for row in (*self.rows, *([self.sums] if self.sums else [])):
            yield [
                Decimal(cell) if kind in ("number", "euro") and cell != "" else cell
                for (_, kind), cell in zip(self.columns, row, strict=True)
            ]


def summed(
    title: str, columns: Sequence[tuple[str, Kind]], rows: Sequence[Sequence[Any]], note: str = ""
) -> ReportTable:
    """Builds a table whose first column names the row and whose others add up."""
    sums = ["Zusammen", *(sum(row[n] for row in rows) for n in range(1, len(columns)))]
    return ReportTable(title, columns, rows, note, sums if rows else None)


def message_table(*lines: str) -> ReportTable:
    """Builds the table in which a task without figures says what it did."""
    return ReportTable("Ergebnis", [("", "text")], [[line] for line in lines])


@dataclass(frozen=True, slots=True)
class ShownTable:
    table: ReportTable
    rows: list[list[tuple[Kind, Any]]]
    """Each cell with its kind. The last row holds the sums, if there are any."""
    left_out: int


def shown(table: ReportTable, most_rows: int) -> ShownTable:
    kinds = [kind for _, kind in table.columns]
    rows = [
        list(zip(kinds, row, strict=True)) for row in replace(table, rows=table.rows[:most_rows]).typed_rows()
    ]
    return ShownTable(table, rows, max(len(table.rows) - most_rows, 0))
