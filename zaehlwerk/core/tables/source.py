"""Where a table comes from, and the files that its rows name."""

import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, is_zip, open_zip, read_limited
from zaehlwerk.core.tables.sheets import MAX_BYTES, MAX_UNPACKED_BYTES

MAX_ATTACHMENT_BYTES = 20 * MB
_NOT_THERE = "Diese Datei gibt es nicht. Der Name gilt vom Ordner der Tabelle aus."

Attachments = Callable[[str], bytes]
"""Reads the file that a cell names, or raises ValueError with the remedy."""


def no_attachments(name: str) -> bytes:
    raise ValueError("Bitte die Tabelle und ihre Dateien zusammen als ZIP-Datei laden.")


@dataclass(frozen=True, slots=True)
class Source:
    name: str = ""
    column_names: Mapping[str, str] = field(default_factory=dict)
    """Our column for each of another system's."""
    attachments: Attachments = no_attachments
    is_dry_run: bool = False
    on_progress: Callable[[float], None] = lambda share: None
    """Hears which share of the work is done."""


def in_folder(folder: Path) -> Attachments:
    def read(name: str) -> bytes:
        try:
            path = (folder / _relative(name)).resolve()
            if not path.is_relative_to(folder.resolve()):
                raise ValueError("Die Datei muss im Ordner der Tabelle oder darunter liegen.")
            if not path.is_file():
                raise ValueError(_NOT_THERE)
            with path.open("rb") as file:
                return read_limited(file, MAX_ATTACHMENT_BYTES)
        except OSError as error:
            raise ValueError(f"Die Datei lässt sich nicht öffnen: {error.strerror}") from None
        except Refusal as refusal:
            raise ValueError(str(refusal)) from None

    return read


def unpack(data: bytes) -> tuple[bytes, Attachments | None]:
    """Returns the one table in a ZIP file with the files beside it, and any other file as it is."""
    if not is_zip(data):
        return data, None
    archive = open_zip(data, MAX_UNPACKED_BYTES)
    # A workbook is a ZIP file too.
    if "[Content_Types].xml" in archive.namelist():
        return data, None
    members = {_relative(each.filename): each for each in archive.infolist() if not each.is_dir()}
    tables = [
        path for path in members if path.suffix.lower() in (".csv", ".xlsx") and not path.name.startswith(".")
    ]
    if len(tables) != 1:
        raise Refusal(f"Die ZIP-Datei muss genau eine CSV- oder XLSX-Tabelle enthalten, nicht {len(tables)}.")

    def read(name: str) -> bytes:
        if (member := members.get(tables[0].parent / _relative(name))) is None:
            raise ValueError(_NOT_THERE)
        try:
            return _read_member(archive, member, MAX_ATTACHMENT_BYTES)
        except Refusal as refusal:
            raise ValueError(str(refusal)) from None

    return _read_member(archive, members[tables[0]], MAX_BYTES), read


def _relative(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int) -> bytes:
    try:
        with archive.open(member) as file:
            return read_limited(file, limit)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError):
        raise Refusal(f"„{member.filename}“ ist in der ZIP-Datei beschädigt oder verschlüsselt.") from None
