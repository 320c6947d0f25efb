"""Finds the names that another system's export uses, and keeps what a clerk says they mean."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.cells import Cell
from zaehlwerk.core.tables.sheets import folded, read_unknown_sheet
from zaehlwerk.core.tables.widgets import Code
from zaehlwerk.takeovers.models import ColumnName, TariffCode
from zaehlwerk.tariffs.models import Tariff

TARIFF_COLUMN = "Tarif"
EXAMPLES, ROWS_FOR_EXAMPLES = 3, 200
MOST_TARIFF_CODES = 500
LONGEST_NAME = 200


@dataclass(frozen=True, slots=True)
class TheirColumn:
    name: str
    examples: tuple[str, ...]
    ours: str
    """What is stored for it, or else the likeliest of our columns, or an empty text."""


def their_columns(data: bytes, table: str, ours: Collection[str]) -> list[TheirColumn]:
    header, body = read_unknown_sheet(data)
    rows = [cells for _, cells in islice(body, ROWS_FOR_EXAMPLES)]
    own = {folded(name): name for name in ours}
    known = own | {folded(name): column for name, column in ColumnName.of(table).items()}
    unused = own.keys() - {folded(known.get(folded(cell), "")) for cell in header}
    columns = []
    for position, cell in enumerate(header):
        if not (key := folded(cell)) or len(str(cell)) > LONGEST_NAME:
            continue
        if key not in known and (likely := get_close_matches(key, sorted(unused), n=1, cutoff=0.7)):
            known[key] = own[likely[0]]
            unused.remove(likely[0])
        values = (
            german.shown(row[position])[:30] for row in rows if position < len(row) and row[position] != ""
        )
        columns.append(TheirColumn(str(cell), tuple(dict.fromkeys(values))[:EXAMPLES], known.get(key, "")))
    return columns


def their_tariff_codes(data: bytes, column: str) -> list[str]:
    """Returns the values of this column that are no codes of ours."""
    header, body = read_unknown_sheet(data)
    position = [str(cell) for cell in header].index(column)
    ours = {code.casefold() for code in Tariff.objects.values_list("code", flat=True)}
    cells = dict.fromkeys(cells[position] for _, cells in body if position < len(cells) and cells != header)
    codes = {
        code.casefold(): code for cell in cells if (code := _as_code(cell)) and code.casefold() not in ours
    }
    if len(codes) > MOST_TARIFF_CODES:
        raise Refusal(
            f"Die Spalte „{column}“ hat mehr als {MOST_TARIFF_CODES} Werte. Ist es wirklich der Tarif?"
        )
    return sorted(codes.values())


def _as_code(cell: Cell) -> str:
    try:
        code = Code().clean(cell)
    except ValueError:
        # Loading the file names the row and the remedy.
        return ""
    return code if len(code) <= LONGEST_NAME else ""


@transaction.atomic
def keep_columns(table: str, names: Mapping[str, str], required: Collection[str]) -> None:
    """Stores our column, or an empty text, for each of theirs."""
    chosen = [ours for ours in names.values() if ours]
    if twice := sorted({ours for ours in chosen if chosen.count(ours) > 1}):
        raise Refusal(f"Mehr als einmal gewählt: {', '.join(twice)}.")
    if missing := [ours for ours in required if ours not in chosen]:
        raise Refusal(f"Diese Pflichtspalten sind noch nicht zugeordnet: {', '.join(missing)}.")
    keys = set(map(folded, names))
    stored = ColumnName.objects.filter(table=table)
    stored.filter(pk__in=[each.pk for each in stored if folded(each.theirs) in keys]).delete()
    ColumnName.objects.bulk_create(
        ColumnName(table=table, theirs=theirs, ours=ours)
        for theirs, ours in names.items()
        if folded(theirs) != folded(ours)
    )


@transaction.atomic
def keep_tariff_codes(tariffs: Mapping[str, Tariff | None]) -> None:
    keys = {code.casefold() for code in tariffs}
    TariffCode.objects.filter(
        pk__in=[each.pk for each in TariffCode.objects.all() if each.theirs.casefold() in keys]
    ).delete()
    TariffCode.objects.bulk_create(
        TariffCode(theirs=code, tariff=tariff) for code, tariff in tariffs.items() if tariff
    )
