"""A whole installation as one ZIP file, which either database engine reads.

A backup names its migrations. It is restored into the tables of that time and then migrated like any
other database, so an old backup opens in every later version.
"""

import json
import shutil
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import msgspec
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched

FORMAT = 1
ROWS_AT_ONCE = 2000
MANIFEST, SECRET, TABLES, FILES = "zaehlwerk.json", "secret_key", "tables/", "documents/"
_IN_USE = ("core_supplier", "auth_user")


def _models(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> list[type[models.Model]]:
    every = executor.loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.managed and not model._meta.proxy]


def back_up(target: Path) -> None:
    """Writes a backup. Files are copied after the rows that name them, and an archived file never changes."""
    executor, draft = MigrationExecutor(connection), target.with_name(f"{target.name}.part")
    migrations = executor.loader.graph.leaf_nodes()
    draft.touch(mode=0o600)
    try:
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            _write_tables(archive, _models(executor, migrations))
            archive.compression = ZIP_STORED
            for name in _stored_files("") if default_storage.exists("") else ():
                with (
                    default_storage.open(name) as file,
                    archive.open(FILES + name, "w", force_zip64=True) as member,
                ):
                    shutil.copyfileobj(file, member)
            if (settings.HOME / SECRET).exists():
                archive.write(settings.HOME / SECRET, SECRET)
            archive.writestr(MANIFEST, json.dumps({"format": FORMAT, "migrations": migrations}))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@transaction.atomic(durable=True)
def _write_tables(archive: ZipFile, tables: list[type[models.Model]]) -> None:
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
    encoder = msgspec.json.Encoder()
    for model in tables:
        rows = model._base_manager.order_by("pk").values(
            *(field.attname for field in model._meta.concrete_fields)
        )
        with archive.open(TABLES + model._meta.db_table, "w", force_zip64=True) as member:
            for batch in batched(rows.iterator(ROWS_AT_ONCE), ROWS_AT_ONCE):
                member.write(encoder.encode_lines(batch))


def _stored_files(folder: str) -> Iterator[str]:
    folders, files = default_storage.listdir(folder)
    yield from (folder + name for name in files)
    for name in folders:
        yield from _stored_files(f"{folder}{name}/")


def restore(source: Path) -> None:
    executor = MigrationExecutor(connection)
    with _opened(source) as archive:
        migrations = _migrations_of(archive, executor)
        _require_empty(executor, migrations)
        executor.migrate(migrations)
        with transaction.atomic(durable=True):
            _read_tables(archive, _models(executor, migrations))
            for name in archive.namelist():
                if name.startswith(FILES):
                    default_storage.delete(name.removeprefix(FILES))
                    with archive.open(name) as member:
                        default_storage.save(name.removeprefix(FILES), File(member))
        if SECRET in archive.namelist() and (settings.HOME / SECRET).exists():
            (settings.HOME / SECRET).write_bytes(archive.read(SECRET))
    call_command("migrate", verbosity=0)


def _opened(source: Path) -> ZipFile:
    try:
        archive = ZipFile(source)
        if archive.testzip() is None and MANIFEST in archive.namelist():
            return archive
    except FileNotFoundError:
        raise Refusal(f"Die Datei {source} gibt es nicht.") from None
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError):
        pass
    raise Refusal(f"Die Datei {source} ist keine Sicherung von Zählwerk oder beschädigt.")


def _migrations_of(archive: ZipFile, executor: MigrationExecutor) -> list[tuple[str, str]]:
    manifest = json.loads(archive.read(MANIFEST))
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(migrations) <= executor.loader.graph.nodes.keys():
        raise Refusal("Die Sicherung stammt aus einer neueren Version. Bitte Zählwerk zuerst aktualisieren.")
    return migrations


def _require_empty(executor: MigrationExecutor, migrations: list[tuple[str, str]]) -> None:
    then = {node for leaf in migrations for node in executor.loader.graph.forwards_plan(leaf)}
    with connection.cursor() as cursor:
        for table in set(_IN_USE) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table}")
            if cursor.fetchone():
                raise Refusal("Die Datenbank enthält schon Daten. Eine Sicherung füllt nur eine leere.")
    if not executor.loader.applied_migrations.keys() <= then:
        raise Refusal("Die Sicherung ist älter als diese Datenbank. Bitte eine ohne Tabellen angeben.")


def _read_tables(archive: ZipFile, tables: list[type[models.Model]]) -> None:
    """Restores the rows in plain SQL, so that no default and no time stamp replaces what was saved."""
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in tables:
            table, fields = quote(model._meta.db_table), model._meta.concrete_fields
            if model._base_manager.exists():
                cursor.execute(f"DELETE FROM {table}")
            columns = ", ".join(quote(str(field.column)) for field in fields)
            insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
            with archive.open(TABLES + model._meta.db_table) as member:
                for rows in batched(map(json.loads, member), ROWS_AT_ONCE):
                    cursor.executemany(
                        insert, [[_prepared(field, row[field.attname]) for field in fields] for row in rows]
                    )
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)


def _prepared(field: Any, value: Any) -> Any:
    return None if value is None else field.get_db_prep_save(field.to_python(value), connection)
