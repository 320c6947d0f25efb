from django.db import connection

_GROWN = """
    SELECT oid::regclass::text FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) / current_setting('block_size')::int > 1.5 * relpages + 10
"""


def refresh_statistics() -> None:
    """Tells PostgreSQL's planner about tables that have grown by half, without waiting for autovacuum.

    With the figures of an empty table, it reads every row of a full one for each chunk.
    """
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute(_GROWN)
        if tables := [name for (name,) in cursor.fetchall()]:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(tables)}")
