"""The rows of a bank's CSV export under the names of what they hold."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.sheets import TITLE_ROWS, folded
from zaehlwerk.payments.statements.limits import MAX_FIELD_LENGTH, check_count
from zaehlwerk.payments.statements.refusals import truncated

_COMMON = {
    "buchungstag": "date",
    "valutadatum": "value_date",
    "buchungstext": "text",
    "verwendungszweck": "purpose",
    "mandatsreferenz": "mandate_reference",
    "betrag": "amount",
    "waehrung": "currency",
}
# Each layout under the heading that tells it from the others.
_LAYOUTS = {
    # Sparkasse: CSV-CAMT V2 and V8, CSV-MT940
    "auftragskonto": {
        "auftragskonto": "account",
        "kundenreferenzendtoend": "end_to_end_id",
        "sammlerreferenz": "batch_id",
        "lastschriftursprungsbetrag": "original_amount",
        "auslagenersatzruecklastschrift": "charges",
        "beguenstigterzahlungspflichtiger": "name",
        "kontonummeriban": "iban",
        "kontonummer": "iban",
        "info": "status",
    },
    # Volksbank since 2022
    "ibanauftragskonto": {
        "ibanauftragskonto": "account",
        "namezahlungsbeteiligter": "name",
        "ibanzahlungsbeteiligter": "iban",
        "saldonachbuchung": "balance",
    },
    # Volksbank before, with the account above the table and the balances below it
    "vorgangverwendungszweck": {
        "valuta": "value_date",
        "empfaengerzahlungspflichtiger": "name",
        "zahlungsempfaenger": "name",
        "iban": "iban",
        "zahlungsempfaengeriban": "iban",
        "vorgangverwendungszweck": "text_and_purpose",
        "umsatz": "amount",
        "sollhaben": "direction",
    },
    # Volksbank before, in the north and west
    "vwz1": {
        "kontonummer": "account",
        "wertstellung": "value_date",
        "auftraggeberempfaenger": "name",
        "kontostand": "balance",
        **{f"vwz{number}": "purpose" for number in range(1, 15)},
    },
}
_REQUIRED = {"date": "Buchungstag", "amount": "Betrag"}
_LINE = re.compile(r"[^\r\n]+(?:\r\n|\r|\n)?|\r\n|\r|\n")
# Follows the text as a line of its own, unless an open quotation mark draws it into a cell.
_END = "\uffff"
# The two ways of making Excel keep leading zeros.
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"|\'([0-9]+)')


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]
    columns: dict[str, list[int]]

    def __getitem__(self, name: str) -> str:
        """Returns a cell, or an empty text if the layout has no such column."""
        return "\n".join(self.cells[position] for position in self.columns.get(name, ())).strip()


@dataclass(frozen=True, slots=True)
class BankTable:
    preamble: list[list[str]]
    rows: list[Row]
    separator: str


def read_table(text: str) -> BankTable | None:
    """Reads the table, or returns None if it has no header that a Sparkasse or Volksbank writes."""
    for separator in ";\t,|":
        preamble: list[list[str]] = []
        for line, cells in islice(_head(text, separator), TITLE_ROWS):
            if columns := _columns(cells):
                return BankTable(preamble, _body(text, separator, line, cells, columns), separator)
            preamble.append(cells)
    return None


def _head(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yields the first rows and ignores damage, which means nothing under the wrong separator."""
    try:
        yield from _rows(text[:MAX_FIELD_LENGTH], separator)
    except Refusal:
        return


def _columns(header: list[str]) -> dict[str, list[int]]:
    headings = [folded(cell) for cell in header]
    layout = next((_COMMON | names for mark, names in _LAYOUTS.items() if mark in headings), None)
    if not layout or len(headings) < 3:
        return {}
    columns: dict[str, list[int]] = {}
    for position, heading in enumerate(headings):
        if heading in layout:
            if heading in headings[:position]:
                raise Refusal(f"Die Spalte „{header[position]}“ kommt zweimal vor. Bitte eine entfernen.")
            columns.setdefault(layout[heading], []).append(position)
    for name, heading in _REQUIRED.items():
        if name not in columns:
            raise Refusal(
                f"In der Kopfzeile fehlt die Spalte „{heading}“. Bitte erneut bei der Bank abrufen."
            )
    if "umsatz" in headings:
        # The column with S or H mostly has no heading.
        columns.setdefault("direction", [headings.index("umsatz") + 1])
    return columns


def _body(
    text: str, separator: str, header_line: int, header: list[str], columns: dict[str, list[int]]
) -> list[Row]:
    width = max(len(header), max(map(max, columns.values())) + 1)
    # Programs leave off empty cells at the end of a row, but these are never empty.
    needed = max(columns.get(name, [0])[0] for name in ("date", "amount", "currency", "direction", "balance"))
    rows, length = [], width
    for line, cells in _rows(text, separator):
        if line <= header_line or cells == header:
            continue
        length = len(cells)
        if length <= needed:
            raise truncated(f"Zeile {line} hat nur {length} von {width} Spalten")
        if any(cells[width:]):
            raise Refusal(f"Zeile {line} hat mehr Spalten als die Kopfzeile. Fehlen Anführungszeichen?")
        rows.append(Row(line, cells + [""] * (width - length), columns))
    if not text.endswith(("\n", "\r")):
        if not rows:
            raise truncated("Sie endet in der Kopfzeile")
        lacks_status = not rows[-1]["status"] and (rows[0]["status"] or text.endswith(f'"{separator}'))
        if length < width or (lacks_status and columns.get("status") == [width - 1]):
            raise truncated(f"Sie bricht mitten in Zeile {rows[-1].line} ab")
    return rows


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for count, cells in enumerate(reader):
            check_count(count)
            if cells and cells[-1].endswith(_END):
                if reader.line_num > line:
                    raise truncated(f"Ab Zeile {line} fehlt ein schließendes Anführungszeichen")
                continue
            cells = [_unwrapped(cell.strip(" \t\xa0\u200b")) for cell in cells]
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise Refusal(f"Zeile {line}: Ein Feld ist viel zu lang. Fehlt ein Anführungszeichen?") from None


def _lines(text: str) -> Iterator[str]:
    for number, found in enumerate(_LINE.finditer(text), 1):
        if found.end() - found.start() > MAX_FIELD_LENGTH:
            raise Refusal(f"Zeile {number} ist viel zu lang für einen Kontoauszug.")
        yield found[0]
    yield _END


def _unwrapped(cell: str) -> str:
    found = _KEPT_AS_TEXT.fullmatch(cell)
    return (found[1] or found[2] or "") if found else cell
