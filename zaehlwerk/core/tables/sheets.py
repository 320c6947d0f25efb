"""From a file's bytes to rows of cells under known column names."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from itertools import chain, islice, tee

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, decode, is_zip
from zaehlwerk.core.tables.cells import Cell, Line, tidy
from zaehlwerk.core.tables.xlsx import worksheets

MAX_BYTES = 100 * MB
MAX_UNPACKED_BYTES = 600 * MB
MAX_ROWS = 300_000
MAX_COLUMNS = 200
TITLE_ROWS = 30
# Most cells repeat a recent one. Sharing them halves a large table's memory.
SHARED_CELLS = 4096

_TEXT_LINE = re.compile(r"[^\r\n]+(?:\r\n|\r|\n)?|\r\n|\r|\n")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, slots=True)
class Sheet:
    positions: dict[str, int]
    width: int
    lines: list[Line]
    ignored: list[str]
    comma_separated: bool
    header: list[Cell] = field(default_factory=list)


class HeaderError(Refusal):
    """The header lacks a column or has an unknown one, which a mapping of names may mend."""


@dataclass(frozen=True, slots=True)
class _Candidate:
    """One way to read a file, from the row that looks most like a header."""

    separator: str
    header: Line
    columns: set[str]
    body: Iterator[Line]
    fault: Refusal | None


def folded(text: object) -> str:
    """Drops case, spacing, punctuation and the difference between ä and ae."""
    return re.sub(r"[\W_]", "", german.spelled_out(str(text).casefold()))


def read_sheet(
    data: bytes,
    columns: Collection[str],
    required: Collection[str],
    other_names: Mapping[str, str] | None = None,
) -> Sheet:
    """Finds the table in a file. `other_names` gives our column for another system's, or "" for none."""
    ours = {folded(column): column for column in columns}
    theirs = {folded(name): column for name, column in (other_names or {}).items()}
    candidates = [
        _find_header(separator, lines, ours | theirs) for separator, lines in _interpretations(data)
    ]
    best = max(candidates, key=lambda candidate: len(candidate.columns), default=None)
    if best is None or not best.columns:
        raise next(
            (candidate.fault for candidate in candidates if candidate.fault),
            HeaderError(f"Die Datei hat keine Kopfzeile mit den Spalten {_quoted(required)}."),
        )
    if best.fault:
        raise best.fault
    separator, (line, header) = best.separator, best.header
    if len(header) > MAX_COLUMNS:
        raise Refusal(f"Die Tabelle hat mehr als {MAX_COLUMNS} Spalten.")
    positions, ignored = _locate(header, ours, theirs, required, line)
    if not separator and any(
        other is not best and other.columns.issuperset(required) and next(other.body, None)
        for other in candidates
    ):
        raise Refusal(
            "Mehrere Tabellenblätter enthalten solche Daten. Bitte jedes als eigene Datei speichern."
        )

    body = list(islice(best.body, MAX_ROWS + 1))
    if len(body) > MAX_ROWS:
        raise Refusal(f"Die Tabelle hat mehr als {german.number(MAX_ROWS)} Zeilen. Bitte aufteilen.")
    # A spreadsheet cannot shift its cells, so a note beside the table is harmless there.
    width = len(header) if separator else MAX_COLUMNS + 1
    return Sheet(
        positions, width, [line for line in body if line[1] != header], ignored, separator == ",", header
    )


def read_unknown_sheet(data: bytes) -> tuple[list[Cell], Iterator[Line]]:
    """Returns the header and the rows of a table whose names say nothing. It is the first fullest row."""

    def names(line: Line) -> int:
        return sum(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in line[1])

    found: list[tuple[Line, Iterator[Line]]] = []
    for _, lines in _interpretations(data):
        head: list[Line] = []
        # Under the wrong separator, a sound file may look broken.
        with suppress(Refusal):
            head.extend(islice(lines, TITLE_ROWS))
        if head:
            header = max(head, key=names)
            found.append((header, chain(head[head.index(header) + 1 :], lines)))
    if not found:
        raise Refusal("Die Datei enthält keine Tabelle.")
    header, body = max(found, key=lambda each: names(each[0]))
    if len(header[1]) > MAX_COLUMNS:
        raise Refusal(f"Die Tabelle hat mehr als {MAX_COLUMNS} Spalten.")
    return header[1], islice(body, MAX_ROWS)


def _find_header(separator: str, lines: Iterator[Line], known: dict[str, str]) -> _Candidate:
    head: list[Line] = []
    fault = None
    try:
        head.extend(islice(lines, TITLE_ROWS))
    except Refusal as refusal:
        # Under the wrong separator, a sound file may look broken.
        fault = refusal

    def columns(line: Line) -> set[str]:
        return {known[key] for key in map(folded, line[1]) if known.get(key)}

    header: Line = max(head, key=lambda line: len(columns(line)), default=(0, []))
    below = [line for line in head if line[0] > header[0]]
    return _Candidate(separator, header, columns(header), chain(below, lines), fault)


def _locate(
    header: list[Cell], ours: dict[str, str], theirs: dict[str, str], required: Collection[str], line: int
) -> tuple[dict[str, int], list[str]]:
    # The other system may use one of our names for something else, but a file in our own format does not.
    is_their_file = any(key in theirs and key not in ours for key in map(folded, header))
    known = ours | theirs if is_their_file else ours
    positions: dict[str, int] = {}
    ignored = []
    for position, cell in enumerate(header):
        if (column := known.get(folded(cell))) is None:
            ignored += [str(cell)] if cell else []
        elif column and positions.setdefault(column, position) != position:
            raise HeaderError(
                f"Zeile {line}: Die Spalte „{column}“ kommt zweimal vor. Bitte eine davon entfernen."
            )
    absent = [key for key, column in ours.items() if column not in positions]
    for name in ignored:
        # Passing over a misspelt optional column would lose its values without a word.
        for key in get_close_matches(folded(name), absent, n=1, cutoff=0.85):
            raise HeaderError(f"Zeile {line}: Die Spalte „{name}“ ist unbekannt. Ist „{ours[key]}“ gemeint?")
    if missing := [column for column in required if column not in positions]:
        raise HeaderError(f"Zeile {line}: In der Kopfzeile fehlt {_quoted(missing)}. Bitte ergänzen.")
    return positions, ignored


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f"„{name}“" for name in names)


def _interpretations(data: bytes) -> Iterator[tuple[str, Iterator[Line]]]:
    """Yields each worksheet, or the text as each separator splits it."""
    if data.startswith(_OLD_EXCEL):
        raise Refusal(
            "Die Datei ist im alten Excel-Format oder verschlüsselt. Bitte als XLSX oder CSV speichern."
        )
    if is_zip(data):
        yield from (("", lines) for lines in worksheets(data, MAX_UNPACKED_BYTES, MAX_COLUMNS + 1))
    else:
        text = decode(data)
        yield from ((separator, _csv_lines(text, separator)) for separator in ";\t,|")


def _csv_lines(text: str, separator: str) -> Iterator[Line]:
    # StringIO would copy the text, at four bytes a character.
    source, again = tee(found[0] for found in _TEXT_LINE.finditer(text))
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    number, tidied = 1, lru_cache(SHARED_CELLS)(tidy)
    try:
        for row in reader:
            lines = list(islice(again, reader.line_num + 1 - number))
            if len(lines) > 1:
                # A stray quote would swallow the following rows, so a row of several lines must be exact.
                next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
            cells: list[Cell] = [tidied(cell) for cell in row]
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise Refusal(
            f"Zeile {number}: Ein Feld nimmt kein Ende. Fehlt ein schließendes Anführungszeichen?"
        ) from None
