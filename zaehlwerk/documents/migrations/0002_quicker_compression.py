from typing import Any

from django.db import migrations


def compress_with_lz4(apps: Any, editor: Any) -> None:
    """PostgreSQL's own method takes a third of the time of storing a bill. Stored letters stay as they are."""
    if editor.connection.vendor != "postgresql":
        return
    with editor.connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"
        )
        if cursor.fetchone():
            cursor.execute("ALTER TABLE documents_document ALTER content SET COMPRESSION lz4")


class Migration(migrations.Migration):
    dependencies = [("documents", "0001_initial")]
    operations = [migrations.RunPython(compress_with_lz4, migrations.RunPython.noop)]
