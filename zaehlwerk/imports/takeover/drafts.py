"""Collects the unsaved rows that a contracts table describes, and makes its rows agree with each other."""

from collections import defaultdict
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from django.db import models

from zaehlwerk.core import german
from zaehlwerk.core.bulk import having
from zaehlwerk.core.tables.resource import Record
from zaehlwerk.core.tables.sheets import folded
from zaehlwerk.imports.takeover.table import TakeoverTable

_Row = TypeVar("_Row", bound=models.Model)


class Drafts:
    def __init__(self, table: TakeoverTable, records: list[Record]) -> None:
        self.table, self.records = table, records
        self.rows: dict[type[models.Model], list[Any]] = defaultdict(list)
        self.fields = cache(table.model_fields)

    def add(self, row: _Row) -> _Row:
        self.rows[type(row)].append(row)
        return row

    def values(self, record: Record, model: type[models.Model]) -> dict[str, Any]:
        return {field: getattr(record, attribute) for attribute, field in self.fields(model).items()}

    def stored(self, queryset: Any, field: str, attribute: str) -> Any:
        """Returns the stored rows whose `field` is what one of the records has as `attribute`."""
        return having(queryset, field, (getattr(record, attribute) for record in self.records))

    def agree(self, record: Record, row: models.Model, fields: dict[str, str], subject: str) -> None:
        """Objects where a row contradicts what another has said. It may leave that out."""
        for attribute, field in fields.items():
            ours, theirs = getattr(record, attribute), getattr(row, field)
            if not self.table.is_given(record, attribute) or ours == "" or is_same(ours, theirs):
                continue
            if theirs in (None, "") and row.pk is None:
                setattr(row, field, ours)
            else:
                self.contradict(record, attribute, subject, theirs)

    def contradict(self, record: Record, attribute: str, subject: str, theirs: object) -> None:
        known = german.number(theirs) if isinstance(theirs, Decimal) else theirs or "nichts"
        self.table.object_to(
            record, attribute, f"Für {subject} ist hier schon „{known}“ angegeben. Bitte angleichen."
        )

    def together(self, record: Record, *attributes: str) -> bool:
        """Tells whether all these values are given. Some without the others are an error."""
        missing = [attribute for attribute in attributes if not getattr(record, attribute)]
        if missing and len(missing) < len(attributes):
            names = ", ".join(f"„{self.table.fields[attribute].column_name}“" for attribute in attributes)
            self.table.object_to(
                record, missing[0], f"{names} gehören zusammen. Bitte alle angeben oder keines."
            )
        return not missing


def is_same(one: object, other: object) -> bool:
    return one == other or (isinstance(one, str) and folded(one) == folded(other))
