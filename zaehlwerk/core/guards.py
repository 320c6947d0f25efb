"""Rules that the database itself enforces, on SQLite and PostgreSQL alike.

They are Django constraints, so migrations track them and SQLite gets its triggers back whenever it
rebuilds a table.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

from django.core.exceptions import ValidationError
from django.db import DEFAULT_DB_ALIAS, models
from django.db.backends.ddl_references import Statement, Table

from zaehlwerk.core.vocabulary import Term


def one_of(field: str, terms: type[Term], name: str, *, blank: bool = False) -> models.CheckConstraint:
    allowed = [*(term.value for term in terms), *([""] if blank else [])]
    return models.CheckConstraint(condition=models.Q(**{f"{field}__in": allowed}), name=name)


def check(name: str, condition: models.Q, message: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=condition, name=name, violation_error_message=message)


class Guard(models.BaseConstraint):
    """A constraint made of statements that run once its table exists."""

    def options(self) -> dict[str, Any]:
        raise NotImplementedError

    def sqlite_triggers(self, model: Any) -> dict[str, str]:
        """Returns, for each event, the condition under which it is refused."""
        raise NotImplementedError

    def postgresql_sql(self, model: Any) -> str:
        raise NotImplementedError

    def constraint_sql(self, model: Any, schema_editor: Any) -> Any:
        if schema_editor.connection.vendor == "postgresql":
            schema_editor.deferred_sql.append(self.create_sql(model, schema_editor))
            return
        for event, condition in self.sqlite_triggers(model).items():
            template = (
                f'CREATE TRIGGER "{self.name}_{event.lower()}" BEFORE {event} ON %(table)s '
                f"WHEN {condition} BEGIN SELECT RAISE(ABORT, '{self.name}'); END"
            )
            schema_editor.deferred_sql.append(self._statement(template, model, schema_editor))

    def create_sql(self, model: Any, schema_editor: Any) -> Any:
        # SQLite never gets here: it adds and removes constraints by rebuilding the table.
        return self._statement(self.postgresql_sql(model), model, schema_editor)

    def deconstruct(self) -> Any:
        path, args, kwargs = super().deconstruct()
        return path, args, {**kwargs, **self.options()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Guard) and self.deconstruct() == other.deconstruct()

    @staticmethod
    def _statement(template: str, model: Any, schema_editor: Any) -> Statement:
        return Statement(template, table=Table(model._meta.db_table, schema_editor.quote_name))

    @staticmethod
    def _column(model: Any, field: str) -> str:
        return f'"{model._meta.get_field(field).column}"'


class AppendOnly(Guard):
    """Refuses to delete a row, to change its `frozen` fields, and to change `once` fields that are set.

    `personal` fields are frozen too, or written once if also named there, except for an erasure.
    A `removable` row can be deleted while a takeover is being taken back.
    """

    GATE_IS_SHUT = 'NOT EXISTS (SELECT 1 FROM "core_erasuregate")'
    IS_REMOVING = 'EXISTS (SELECT 1 FROM "core_removalgate")'

    def __init__(
        self,
        *,
        name: str,
        frozen: Sequence[str],
        once: Sequence[str] = (),
        personal: Sequence[str] = (),
        removable: bool = False,
    ) -> None:
        super().__init__(name=name)
        self.frozen, self.once, self.personal = tuple(frozen), tuple(once), tuple(personal)
        self.removable = removable

    def options(self) -> dict[str, Any]:
        fields = {"frozen": self.frozen, "once": self.once, "personal": self.personal}
        return {**fields, "removable": True} if self.removable else fields

    def _tampered(self, model: Any, differs: str) -> tuple[str, str]:
        """Returns the conditions under which a lasting and a personal field has changed."""
        tests: dict[bool, list[str]] = {False: [], True: []}
        for field in dict.fromkeys(("id", *self.frozen, *self.once, *self.personal)):
            column = self._column(model, field)
            changed = f"NEW.{column} {differs} OLD.{column}"
            was_set = f"COALESCE(CAST(OLD.{column} AS text), '') <> ''"
            tests[field in self.personal].append(
                f"({was_set} AND {changed})" if field in self.once else changed
            )
        return " OR ".join(tests[False]), " OR ".join(tests[True]) or "FALSE"

    def sqlite_triggers(self, model: Any) -> dict[str, str]:
        lasting, personal = self._tampered(model, "IS NOT")
        return {
            "DELETE": f"NOT {self.IS_REMOVING}" if self.removable else "1",
            "UPDATE": f"{lasting} OR ({personal}) AND {self.GATE_IS_SHUT}",
        }

    def postgresql_sql(self, model: Any) -> str:
        lasting, personal = self._tampered(model, "IS DISTINCT FROM")
        function = f'FUNCTION "{self.name}"'
        removal = f"IF TG_OP = 'DELETE' AND {self.IS_REMOVING} THEN RETURN NULL; END IF; "
        return (
            f"CREATE {function}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            f"{removal if self.removable else ''}"
            f"IF TG_NARGS = 0 OR {self.GATE_IS_SHUT} THEN "
            f"RAISE integrity_constraint_violation USING MESSAGE = '{self.name}'; END IF; RETURN NEW; "
            "END $$; "
            f'CREATE TRIGGER "{self.name}_delete" BEFORE DELETE OR TRUNCATE ON %(table)s '
            f"EXECUTE {function}(); "
            f'CREATE TRIGGER "{self.name}_update" BEFORE UPDATE ON %(table)s FOR EACH ROW '
            f"WHEN ({lasting}) EXECUTE {function}(); "
            f'CREATE TRIGGER "{self.name}_erase" BEFORE UPDATE ON %(table)s FOR EACH ROW '
            f"WHEN ({personal}) EXECUTE {function}('personal')"
        )

    def remove_sql(self, model: Any, schema_editor: Any) -> Any:
        return f'DROP FUNCTION "{self.name}"() CASCADE'

    def validate(self, model: Any, instance: Any, exclude: Any = None, using: Any = DEFAULT_DB_ALIAS) -> None:
        """Does nothing, since no form edits these rows."""


class NoOverlap(Guard):
    """Refuses rows of one `owner` that share a day. An empty start or end is open.

    With `touching`, one row may begin on the day that another ends. A row has no days if it ends before it
    begins, or if its field `only_if` is false. Rows that differ in the number `within` never clash.
    """

    def __init__(
        self,
        *,
        name: str,
        owner: str,
        start: str,
        end: str,
        violation_error_message: str,
        touching: bool = False,
        only_if: str = "",
        within: str = "",
    ) -> None:
        super().__init__(name=name, violation_error_message=violation_error_message)
        self.owner, self.start, self.end, self.touching = owner, start, end, touching
        self.only_if, self.within = only_if, within

    def options(self) -> dict[str, Any]:
        return {
            "owner": self.owner,
            "start": self.start,
            "end": self.end,
            "touching": self.touching,
            "only_if": self.only_if,
            **({"within": self.within} if self.within else {}),
        }

    def _columns(self, model: Any) -> list[str]:
        return [self._column(model, field) for field in (self.owner, self.start, self.end)]

    def sqlite_triggers(self, model: Any) -> dict[str, str]:
        owner, start, end = self._columns(model)
        before = "<" if self.touching else "<="
        tests = [f"other.{owner} = NEW.{owner}", "other.id IS NOT NEW.id"]
        for one, another in product(("NEW", "other"), repeat=2):
            tests.append(f"COALESCE({one}.{start} {before} {another}.{end}, 1)")
        if self.only_if:
            tests += [f"{row}.{self._column(model, self.only_if)}" for row in ("NEW", "other")]
        if self.within:
            within = self._column(model, self.within)
            tests.append(f"other.{within} = NEW.{within}")
        clash = f"EXISTS (SELECT 1 FROM %(table)s other WHERE {' AND '.join(tests)})"
        return {"INSERT": clash, "UPDATE": clash}

    def postgresql_sql(self, model: Any) -> str:
        owner, start, end = self._columns(model)
        equal = [owner, self._column(model, self.within)] if self.within else [owner]
        # A range of one number stands in for equality, which GiST knows only with an extension.
        same = "".join(f"int8range({column}, {column}, '[]') WITH &&, " for column in equal)
        return (
            f'ALTER TABLE %(table)s ADD CONSTRAINT "{self.name}" EXCLUDE USING gist '
            f"({same}daterange({start} + {int(self.touching)}, {end} + 1) WITH &&)"
            + (f" WHERE ({self._column(model, self.only_if)})" if self.only_if else "")
        )

    def remove_sql(self, model: Any, schema_editor: Any) -> Any:
        return self._statement(f'ALTER TABLE %(table)s DROP CONSTRAINT "{self.name}"', model, schema_editor)

    def validate(self, model: Any, instance: Any, exclude: Any = None, using: Any = DEFAULT_DB_ALIAS) -> None:
        owner = getattr(instance, f"{self.owner}_id")
        start, end = getattr(instance, self.start), getattr(instance, self.end)
        if owner is None or (start is None and not model._meta.get_field(self.start).null):
            return
        others = model._default_manager.using(using).filter(**{self.owner: owner}).exclude(pk=instance.pk)
        others = others.exclude(**{f"{self.end}__lt": models.F(self.start)})
        if self.within:
            others = others.filter(**{self.within: getattr(instance, self.within)})
        or_on = "e" if self.touching else ""
        if end:
            others = others.exclude(**{f"{self.start}__gt{or_on}": end})
        if start:
            others = others.exclude(**{f"{self.end}__lt{or_on}": start})
        if not (start and end and end < start) and others.exists():
            raise ValidationError(self.get_violation_error_message())
