"""Reads the cells of an XLSX workbook."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from io import BytesIO
from itertools import repeat
from typing import Any
from zipfile import ZipFile

import openpyxl

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, open_zip
from zaehlwerk.core.tables.cells import Cell, Line, UncomputedFormula, tidy
from zaehlwerk.core.tables.numbers import SIGNIFICANT

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


def worksheets(data: bytes, max_unpacked_bytes: int, max_columns: int) -> Iterator[Iterator[Line]]:
    """Yields the lines of each visible worksheet."""
    archive = open_zip(data, max_unpacked_bytes)
    try:
        results = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True)
        # openpyxl shows either formulas or their results. Reading both takes twice the time.
        formulas = openpyxl.load_workbook(BytesIO(data), read_only=True) if _has_formulas(archive) else None
    except Exception:
        raise _unreadable_workbook() from None
    for sheet in results.worksheets:
        if sheet.sheet_state == "visible":
            yield _lines(sheet, formulas[sheet.title] if formulas else None, max_columns)


def _has_formulas(archive: ZipFile) -> bool:
    for name in archive.namelist():
        if "worksheets/" in name:
            with archive.open(name) as member:
                tail = b""
                while piece := member.read(MB):
                    if _FORMULA.search(tail + piece):
                        return True
                    tail = piece[-32:]
    return False


def _lines(results: Any, formulas: Any, max_columns: int) -> Iterator[Line]:
    try:
        formula_rows = _rows(formulas) if formulas is not None else repeat(())
        for number, (row, formula_row) in enumerate(zip(_rows(results), formula_rows, strict=False), 1):
            cells = [_typed(cell) for cell in row[:max_columns]]
            for position, cell in enumerate(formula_row[:max_columns]):
                # A formula whose result is an empty text has the type "str".
                if cell.data_type == "f" and row[position].value is None and row[position].data_type != "str":
                    cells[position] = UncomputedFormula(cell.value if isinstance(cell.value, str) else "=")
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                yield number, cells
    except Exception:
        raise _unreadable_workbook() from None


def _rows(worksheet: Any) -> Any:
    # Many programs write a wrong size into the file.
    worksheet.reset_dimensions()
    return worksheet.iter_rows()


def _unreadable_workbook() -> Refusal:
    # openpyxl has no error of its own for a damaged file: it raises whatever its parsers do.
    return Refusal("Die Datei ist keine lesbare XLSX-Tabelle. Bitte erneut als XLSX oder CSV speichern.")


def _typed(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, int | float):
        return Decimal(f"{value:.{SIGNIFICANT.prec}g}" if isinstance(value, float) else value)
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    return "" if value is None else tidy(str(value))
