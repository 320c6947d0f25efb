"""The files that a command reads and writes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from rich.markup import escape

from zaehlwerk.backoffice.management.base import progress_bar
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import BadRows
from zaehlwerk.core.tables.source import Source, in_folder


def open_file(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise Refusal(f"Die Datei {path} gibt es nicht.") from None
    except OSError as error:
        raise Refusal(f"Die Datei {path} lässt sich nicht öffnen: {error.strerror}") from None


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise Refusal(f"Die Datei {path} lässt sich nicht schreiben: {error.strerror}") from None


@contextmanager
def reading(path: Path, errors: Path | None = None) -> Iterator[Source]:
    """Shows the progress of reading a table, and writes its bad rows to `errors`."""
    with progress_bar() as progress:
        bar = progress.add_task(escape(path.name), total=None)
        try:
            yield Source(
                name=path.name,
                attachments=in_folder(path.parent),
                on_progress=lambda share: progress.update(bar, total=1, completed=share),
            )
        except BadRows as refusal:
            if errors:
                write_file(errors, refusal.as_workbook())
            raise
