"""What a report consists of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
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
