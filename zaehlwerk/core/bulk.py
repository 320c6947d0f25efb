"""Reading and writing many rows in few statements."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import connections, models, router

from zaehlwerk.core.grouping import batched

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)

BATCH = 500


def having(queryset: "models.QuerySet[M, T]", field: str, values: Iterable[Any]) -> Iterator[T]:
    """Filters like `field__in`, for more values than one statement takes."""
    for batch in batched(dict.fromkeys(values), BATCH):
        yield from queryset.filter(**{f"{field}__in": batch})


def insert_rows(rows: Sequence[M]) -> None:
    """Inserts rows like `bulk_create`, but by COPY on PostgreSQL.

    Quoting a snapshot for an INSERT costs more than calculating its bill.
    """
    if not rows:
        return
    meta = rows[0]._meta
    connection = connections[router.db_for_write(type(rows[0]))]
    if connection.vendor != "postgresql":
        type(rows[0])._default_manager.bulk_create(rows)
        return
    quote, fields = connection.ops.quote_name, meta.concrete_fields
    columns = ", ".join(quote(str(field.column)) for field in fields)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(
            "SELECT nextval(name) FROM CAST(pg_get_serial_sequence(%s, %s) AS regclass) AS name, "
            "generate_series(1, %s)",
            [meta.db_table, meta.pk.column, len(rows)],
        )
        ids = sorted(pk for (pk,) in cursor.fetchall())
        with cursor.copy(f"COPY {quote(meta.db_table)} ({columns}) FROM STDIN") as copy:
            for row, pk in zip(rows, ids, strict=True):
                row._prepare_related_fields_for_save("insert_rows")  # type: ignore[attr-defined]
                row.pk = pk
                copy.write_row(
                    [field.get_db_prep_save(field.pre_save(row, True), connection) for field in fields]
                )
                row._state.adding, row._state.db = False, connection.alias


def insert_selected(model: type[models.Model], values: "models.QuerySet[Any, dict[str, Any]]") -> None:
    """Runs INSERT … SELECT, for `values` that are named like the model's columns."""
    connection = connections[router.db_for_write(model)]
    select, params = values.query.get_compiler(connection=connection).as_sql()
    columns = ", ".join(map(connection.ops.quote_name, values.query.selected or ()))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {connection.ops.quote_name(model._meta.db_table)} ({columns}) {select}", params
        )


def update_rows(rows: Sequence[models.Model], *names: str) -> None:
    """Updates rows like `bulk_update`, without building a CASE for every row and field, which is slow."""
    if not rows:
        return
    meta = rows[0]._meta
    connection = connections[router.db_for_write(type(rows[0]))]
    quote = connection.ops.quote_name
    fields = [field for field in meta.concrete_fields if field.name in names]
    table, columns = quote(meta.db_table), [quote(str(field.column)) for field in fields]
    # Of two objects for one row, the later counts.
    rows = list({row.pk: row for row in rows}.values())
    for row in rows:
        # Picks up the ids of related rows that were saved after they were assigned.
        row._prepare_related_fields_for_save("update_rows", fields)  # type: ignore[attr-defined]
    values = [
        [*(field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields), row.pk]
        for row in rows
    ]
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.executemany(
                f"UPDATE {table} SET {', '.join(f'{each} = %s' for each in columns)} WHERE id = %s", values
            )
            return
        # One statement for all rows, with an array for each column.
        arrays = ", ".join(f"CAST(%s AS {_base_type(field, connection)}[])" for field in (*fields, meta.pk))
        cursor.execute(
            f"UPDATE {table} SET {', '.join(f'{each} = new.{each}' for each in columns)} "
            f"FROM unnest({arrays}) AS new ({', '.join(columns)}, id) WHERE {table}.id = new.id",
            [list(column) for column in zip(*values, strict=True)],
        )


def _base_type(field: Any, connection: Any) -> str:
    """Returns a column's type without its length, since a cast would cut a text that the column refuses."""
    return str(field.db_type(connection).partition("(")[0])


def delete_rows(rows: "models.QuerySet[Any]") -> None:
    """Deletes rows and their history in one statement each. Whatever points to them must be gone already."""
    if history := getattr(rows.model, "history", None):
        history.filter(id__in=rows.values("pk")).delete()
    # `delete` would load every row to send its signals, and django-simple-history would copy each.
    rows._raw_delete(rows.db)
