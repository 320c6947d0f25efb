"""The django-import-export resource that every table builds on."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from hashlib import sha256
from types import SimpleNamespace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from import_export import fields, resources
from import_export.instance_loaders import BaseInstanceLoader
from import_export.widgets import Widget
from tablib import Dataset

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import encoding_note, is_zip
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.tables.cells import UncomputedFormula
from zaehlwerk.core.tables.numbers import Style
from zaehlwerk.core.tables.sheets import SHARED_CELLS, Cell, Sheet, read_sheet
from zaehlwerk.core.tables.source import Source
from zaehlwerk.core.tables.widgets import Code, Number, Text
from zaehlwerk.core.tables.workbook import write_workbook

MAX_CELL_LENGTH = 500
SHOWN_LENGTH = 60
NAMED_IN_A_NOTE = 10
ROWS_AT_ONCE = 1000
# A workbook of bad rows begins with these. They are passed over when it is loaded.
ERROR_COLUMNS = ("Zeile", "Grund")
# Of the work of loading, for the progress bar.
READING_SHARE = 0.3
FORMULA_ERRORS = {
    "#NV", "#WERT!", "#BEZUG!", "#ZAHL!", "#N/A", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#DIV/0!", "#NULL!",
}  # fmt: skip


class Record(SimpleNamespace):
    """A row as it was understood."""


@dataclass(frozen=True, slots=True)
class _AsDicts(Sequence[dict[str, Any]]):
    """The records as dicts, made only when a preview asks for them."""

    records: list[Record]
    keys: Collection[str]

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(_AsDicts(self.records[index], self.keys))
        return {key: getattr(self.records[index], key) for key in self.keys}


@dataclass(frozen=True, slots=True)
class Problem:
    line: int
    column: str
    value: str
    remedy: str

    @property
    def reason(self) -> str:
        return f"{self.column}: {self.remedy}" if self.column else self.remedy

    def __str__(self) -> str:
        column = f", Spalte „{self.column}“" if self.column else ""
        value = f", Wert „{self.value}“" if self.value else ""
        return f"Zeile {self.line}{column}{value}: {self.remedy}"


class BadRows(Refusal):
    def __init__(self, problems: list[Problem], sheet: Sheet | None = None) -> None:
        self.problems, self._sheet = sorted(problems, key=lambda problem: problem.line), sheet
        rows = german.count(len({problem.line for problem in problems}), "Zeile ist", "Zeilen sind")
        self.headline = f"{rows} fehlerhaft. Es wurde nichts gespeichert."
        super().__init__("\n".join([self.headline, *map(str, self.problems)]))

    def as_workbook(self) -> bytes:
        """Returns the bad rows as the file had them, each with its number and its reasons."""
        header, cells = (self._sheet.header, dict(self._sheet.lines)) if self._sheet else ([], {})
        rows = (
            [line, " ".join(problem.reason for problem in same), *cells.get(line, [])]
            for line, same in grouped(self.problems, lambda problem: problem.line).items()
        )
        return write_workbook("Fehlerhafte Zeilen", [*ERROR_COLUMNS, *map(str, header)], rows)


@dataclass(slots=True)
class LoadResult:
    """What loading a file did, or would do."""

    records: Sequence[dict[str, Any]] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    """The heading for each key of a record."""
    counts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    unknown_columns: list[str] = field(default_factory=list)

    def summary(self) -> str:
        return ", ".join(
            f"{german.number(n)} {what}" for what, n in self.counts.items() if n
        ) or german.count(len(self.records), "Datensatz", "Datensätze")


class Column(fields.Field):
    def __init__(
        self,
        header: str,
        widget: Widget | None = None,
        *,
        like: tuple[type[models.Model], str] | None = None,
        required: bool = False,
        default: Any = None,
    ) -> None:
        """Declares a column. `like` names the model field that it fills and whose limits it keeps."""
        super().__init__(column_name=header, widget=widget or Text(), default=default)
        self.required = required
        self.like = like

    def clean(self, row: dict[str, Cell], **kwargs: Any) -> Any:
        cell = row[self.column_name]
        if cell == "":
            if self.required:
                raise ValueError("Hier fehlt ein Wert.")
            return self.default
        return self._remembered(cell, kwargs.get("style"))

    @cached_property
    def _remembered(self) -> Callable[[Cell, Style | None], Any]:
        return lru_cache(SHARED_CELLS, typed=True)(self._value)

    def _value(self, cell: Cell, style: Style | None) -> Any:
        if isinstance(cell, str) and len(cell) > MAX_CELL_LENGTH:
            raise ValueError(f"Ein Feld darf höchstens {MAX_CELL_LENGTH} Zeichen lang sein.")
        if isinstance(cell, UncomputedFormula):
            raise ValueError(
                "Hier steht eine Formel ohne gespeichertes Ergebnis. "
                "Bitte die Datei in Excel öffnen und speichern, oder den Wert eintragen."
            )
        if cell in FORMULA_ERRORS:
            raise ValueError("Hier steht der Fehler einer Formel. Bitte den Wert eintragen.")
        value = self.widget.clean(cell, style=style)
        if self.like is None:
            return value
        limits: Any = self.like[0]._meta.get_field(self.like[1])
        try:
            value = limits.to_python(value)
            models.Field.run_validators(_plain(limits), value)
        except ValidationError as error:
            raise ValueError(error.messages[0]) from None
        return value


def _plain(limits: Any) -> Any:
    """Returns a field whose validators take plain numbers, since those of a money field want Money."""
    return _EUROS if hasattr(limits, "default_currency") else limits


_EUROS = models.DecimalField(max_digits=12, decimal_places=2)


class TableResource(resources.Resource):
    """Loads a table.

    Subclasses declare their columns and `store` the records. Run `load` in a transaction.
    """

    class Meta:
        use_bulk = True
        use_transactions = False
        batch_size = None
        force_init_instance = True
        skip_diff = True
        instance_loader_class = BaseInstanceLoader

    def __init__(self, today: date, source: Source | None = None) -> None:
        super().__init__()
        self.today, self.source = today, source or Source()
        self.sha256, self._stored = "", 0
        self.report = LoadResult()
        # With slots, a record takes a quarter of the memory.
        self._record_type: type[Record] = type("Row", (Record,), {"__slots__": (*self.fields, "line")})
        self._records: list[Record] = []
        self._problems: list[Problem] = []
        self._cells: dict[int, list[Cell]] = {}
        self._positions: dict[str, int] = {}

    def store(self, records: list[Record]) -> None:
        """Checks the records against each other and the database, and saves them unless it has objected."""
        raise NotImplementedError

    def object_to(self, record: Record, attribute: str, remedy: str) -> None:
        self._object(record.line, attribute, remedy)

    def note_about(self, subjects: Sequence[object], text: str) -> None:
        """Adds one note for all the rows that it concerns, and names the first of them."""
        if subjects:
            named, more = ", ".join(map(str, subjects[:NAMED_IN_A_NOTE])), len(subjects) - NAMED_IN_A_NOTE
            self.report.notes.append(
                f"{text} Betrifft: {named}{f' und {german.number(more)} weitere' if more > 0 else ''}."
            )

    def advance(self, records: int) -> None:
        """Tells the progress bar that `store` is through with so many more records."""
        self._stored += records
        self.source.on_progress(READING_SHARE + (1 - READING_SHARE) * self._stored / len(self._records))

    def template(self) -> bytes:
        """Returns an empty workbook with this table's columns. A star marks the required ones."""
        headers = [f"{each.column_name}{'*' if each.required else ''}" for each in self.columns]
        as_text = [n for n, each in enumerate(self.columns, 1) if type(each.widget) in (Text, Code)]
        return write_workbook("Vorlage", headers, [], as_text)

    def is_given(self, record: Record, attribute: str) -> bool:
        """Tells whether the value is the row's own and not its column's default."""
        return self._cell(record.line, self.fields[attribute].column_name) != ""

    @property
    def has_objected(self) -> bool:
        return bool(self._problems)

    def load(self, data: bytes) -> LoadResult:
        headers = self.get_export_headers()
        required = [column.column_name for column in self.columns if column.required]
        sheet, self.sha256 = (
            read_sheet(data, headers, required, self.source.column_names),
            sha256(data).hexdigest(),
        )
        self._cells, self._positions = dict(sheet.lines), sheet.positions
        lines = [line for line, cells in sheet.lines if self._fits(line, cells, sheet)]
        style = self._number_style(sheet)
        for batch in batched(lines, ROWS_AT_ONCE):
            self._understand(batch, headers, style)
            self.source.on_progress(READING_SHARE * len(self._records) / len(lines))
        self.store(self._records)
        if self._problems:
            raise BadRows(self._problems, sheet)

        self.report.labels = {column.attribute: column.column_name for column in self.columns}
        self.report.records = _AsDicts(self._records, self.report.labels)
        self.report.unknown_columns = [name for name in sheet.ignored if name not in ERROR_COLUMNS]
        self.report.notes += [
            f"Die Spalte „{name}“ ist unbekannt und wurde übergangen." for name in self.report.unknown_columns
        ]
        if not is_zip(data) and (note := encoding_note(data)):
            self.report.notes.append(note)
        return self.report

    @cached_property
    def columns(self) -> list[Column]:
        for name, column in self.fields.items():
            column.attribute = name
        return list(self.fields.values())

    def model_fields(self, model: type[models.Model]) -> dict[str, str]:
        """Returns, by the attribute of a record, the field of this model that the column fills."""
        return {each.attribute: each.like[1] for each in self.columns if each.like and each.like[0] is model}

    def _understand(self, lines: list[int], headers: list[str], style: Style | None) -> None:
        dataset = Dataset(headers=headers)
        dataset.extend([self._cell(line, header) for header in headers] for line in lines)
        result = self.import_data(dataset, lines=lines, style=style)
        for error in (*result.base_errors, *(error for row in result.error_rows for error in row.errors)):
            raise error.error
        for row in result.invalid_rows:
            for attribute, [remedy, *_] in row.error_dict.items():
                self._object(lines[row.number - 1], attribute, remedy)

    def _cell(self, line: int, header: str) -> Cell:
        cells, position = self._cells[line], self._positions.get(header)
        return cells[position] if position is not None and position < len(cells) else ""

    def _fits(self, line: int, cells: list[Cell], sheet: Sheet) -> bool:
        if surplus := [cell for cell in cells[sheet.width :] if cell != ""]:
            remedy = (
                "Die Zeile hat mehr Felder als die Kopfzeile. "
                "Ein Wert mit Trennzeichen braucht Anführungszeichen."
            )
            self._problems.append(Problem(line, "", _shown(surplus[0]), remedy))
        return not surplus

    def _number_style(self, sheet: Sheet) -> Style | None:
        votes: Counter[Style] = Counter()
        has_comma = False
        for column in self.columns:
            if isinstance(column.widget, Number) and column.column_name in sheet.positions:
                for line, _ in sheet.lines:
                    if (
                        isinstance(cell := self._cell(line, column.column_name), str)
                        and cell
                        and not cell.isdigit()
                    ):
                        has_comma |= "," in cell
                        styles = column.widget.styles(cell[:MAX_CELL_LENGTH])
                        votes.update(styles if len(styles) == 1 else ())
        if votes:
            return max(Style, key=lambda style: votes[style])
        # Only English programs separate by commas, and only they would group thousands by one.
        return Style.COMMA if has_comma and not sheet.comma_separated else None

    def _object(self, line: int, attribute: str, remedy: str) -> None:
        header = self.fields[attribute].column_name
        self._problems.append(Problem(line, header, _shown(self._cell(line, header)), remedy))

    # The hooks of django-import-export.

    def get_import_fields(self) -> list[Column]:
        return self.columns

    def get_export_fields(self, selected_fields: Any = None) -> list[Column]:
        return self.columns

    def init_instance(self, row: Any = None) -> Record:
        return self._record_type(pk=None)

    def save_instance(self, instance: Record, is_create: bool, row: Any, **kwargs: Any) -> None:
        instance.line = kwargs["lines"][kwargs["row_number"] - 1]
        self._records.append(instance)

    def save_m2m(self, instance: Record, row: Any, **kwargs: Any) -> None:
        """Does nothing, since a record has no relations."""


def _shown(cell: Cell) -> str:
    if isinstance(cell, date):
        return german.day(cell)
    text = (
        str(cell).replace(".", ",")
        if isinstance(cell, Decimal)
        else " ".join(cell[: 2 * SHOWN_LENGTH].split())
    )
    return text if len(text) <= SHOWN_LENGTH else f"{text[:SHOWN_LENGTH]}…"
