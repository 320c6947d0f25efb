"""Tables for Excel.

Only XLSX can say that a cell is text, which both keeps a leading zero and stops a name that begins
with `=` from running as a formula. That is why there is no CSV export.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO
from typing import Any

from djmoney.money import Money
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

LONGEST_SHEET_NAME = 31
CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_workbook(
    title: str, headers: Sequence[str], rows: Iterable[Sequence[Any]], text_columns: Iterable[int] = ()
) -> bytes:
    """Writes one sheet. In `text_columns`, counted from 1, Excel leaves what is typed as it is."""
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(title[:LONGEST_SHEET_NAME])
    sheet.freeze_panes = "A2"
    for number, header in enumerate(headers, 1):
        sheet.column_dimensions[get_column_letter(number)].width = max(16, len(header) + 3)
    for number in text_columns:
        sheet.column_dimensions[get_column_letter(number)].number_format = "@"
    headings = [_cell(sheet, header) for header in headers]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    for row in rows:
        sheet.append([None if value in (None, "") else _cell(sheet, value) for value in row])
    output = BytesIO()
    workbook.save(output)
    return output.getvalue()


def _cell(sheet: Any, value: Any) -> Any:
    cell = WriteOnlyCell(sheet)
    if isinstance(value, Money):
        cell.value, cell.number_format = value.amount, "#,##0.00"
    elif isinstance(value, date):
        cell.value, cell.number_format = value, "DD.MM.YYYY"
    elif isinstance(value, bool):
        cell.value = "ja" if value else "nein"
    elif isinstance(value, int | Decimal):
        cell.value = value
    else:
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", str(value))
        cell.data_type, cell.number_format = "s", "@"
    return cell
