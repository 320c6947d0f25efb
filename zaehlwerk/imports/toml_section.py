"""A table of a TOML file that knows where it stands, so that each error can say so."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models

M = TypeVar("M", bound=models.Model)

_EXPECTED: list[tuple[type, tuple[type, ...], str]] = [
    (models.BooleanField, (bool,), "true oder false"),
    (models.IntegerField, (int,), "eine ganze Zahl"),
    (models.DecimalField, (int, Decimal), "eine Zahl mit Dezimalpunkt, ohne Anführungszeichen"),
    (models.DateField, (date,), "ein Datum wie 2026-01-01, ohne Anführungszeichen"),
    (models.CharField, (str, int), "ein Text in Anführungszeichen"),
]


class Section:
    def __init__(self, path: str, content: Any, problems: list[str]) -> None:
        self.path, self.problems = path, problems
        self._rest: dict[str, Any] = dict(content) if isinstance(content, Mapping) else {}
        self._asked: list[str] = []
        if not isinstance(content, Mapping):
            self.object_to("", "Hier wird eine Tabelle mit Schlüsseln erwartet.")

    def __contains__(self, key: str) -> bool:
        return key in self._rest

    def object_to(self, key: str, message: str) -> None:
        self.problems.append(f"{self._at(key) or 'Datei'}: {message}")

    def take(self, key: str, default: Any = None) -> Any:
        self._asked.append(key)
        return self._rest.pop(key, default)

    def section(self, key: str) -> "Section":
        return Section(self._at(key), self.take(key, {}), self.problems)

    def pairs(self) -> list[tuple[str, Any]]:
        return [(key, self.take(key)) for key in list(self._rest)]

    def sections(self) -> Iterator[tuple[str, "Section"]]:
        return ((key, self.section(key)) for key in list(self._rest))

    def listed(self, key: str) -> list["Section"]:
        items = self.take(key, [])
        if not isinstance(items, list):
            self.object_to(key, "Hier wird eine Liste erwartet.")
            return []
        return [Section(f"{self._at(key)}[{n}]", item, self.problems) for n, item in enumerate(items, 1)]

    def fill(self, row: M, *names: str) -> M:
        """Sets these fields from the keys of the same name. A missing key means the default."""
        for name in names:
            self.put(row, name, name, self.take(name))
        return row

    def put(self, row: models.Model, name: str, key: str, value: Any) -> None:
        field: Any = row._meta.get_field(name)
        if value is None and not (field.has_default() or field.blank):
            self.object_to(key, "Diese Angabe fehlt.")
            return
        if value is None:
            setattr(row, name, field.get_default())
            return
        types, wanted = next((types, wanted) for kind, types, wanted in _EXPECTED if isinstance(field, kind))
        if (
            type(value) not in types
            or isinstance(value, datetime)
            or (isinstance(value, Decimal) and not value.is_finite())
        ):
            self.object_to(key, f"Erwartet wird {wanted}, nicht „{value}“.")
            return
        try:
            setattr(row, name, field.to_python(value.strip() if isinstance(value, str) else value))
            field.clean(getattr(row, name), row)
        except ValidationError as error:
            choices = ", ".join(str(choice) for choice, _ in field.choices or ())
            self.object_to(key, f"„{value}“: {f'Möglich sind {choices}.' if choices else error.messages[0]}")

    def check(self, row: models.Model) -> None:
        """Checks the rules that span several fields."""
        try:
            row.clean()
            row.validate_constraints()
        except ValidationError as error:
            for name, messages in error.update_error_dict({}).items():
                for message in ValidationError(messages).messages:
                    self.object_to("" if name == NON_FIELD_ERRORS else name, message)

    def finish(self) -> None:
        """Objects to each key that nobody asked for, since it is most likely misspelt."""
        for key in self._rest:
            close = get_close_matches(key, self._asked, n=1)
            self.object_to(
                key, "Dieser Schlüssel ist unbekannt." + (f" Ist „{close[0]}“ gemeint?" if close else "")
            )

    def _at(self, key: str) -> str:
        return ".".join(filter(None, [self.path, key]))
