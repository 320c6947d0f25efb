from typing import Any

from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper

_GROWN = """
    SELECT oid::regclass::text FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) / current_setting('block_size')::int > %s * relpages + 10
"""
_UNLESS_CONFIGURED = """
    SELECT set_config(name, '1.1', false) FROM pg_settings
    WHERE name = 'random_page_cost' AND source = 'default'
"""


def prefer_indexes(connection: BaseDatabaseWrapper, **signal: Any) -> None:
    """Lowers PostgreSQL's cost of random reads, unless the server configures it.

    The default assumes spinning disks, and so reads whole tables to join a chunk's 500 rows.
    """
    if connection.vendor == "postgresql":
        connection.connection.execute(_UNLESS_CONFIGURED)


def refresh_statistics(growth: float = 1.5) -> None:
    """Tells PostgreSQL's planner about tables that have grown by this factor, without waiting for autovacuum.

    With the figures of an empty table, it reads every row of a full one for each chunk.
    """
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute(_GROWN, [growth])
        if tables := [name for (name,) in cursor.fetchall()]:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(tables)}")
