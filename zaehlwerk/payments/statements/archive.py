"""The files in a ZIP archive, as EBICS and online banking deliver them."""

import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, is_zip, open_zip
from zaehlwerk.payments.statements.limits import MAX_BYTES, MAX_MEMBERS, MAX_UNPACKED_BYTES
from zaehlwerk.payments.statements.refusals import located, quoted

_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENCRYPTED = 0x1
_OFFICE_MARKS = {"[Content_Types].xml", "mimetype"}


def members(data: bytes) -> Iterator[tuple[str, bytes]]:
    """Yields the archive's files by name, which for banks is by date."""
    # Counted in the bytes, because opening the archive already reads its whole directory.
    if data.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
        raise Refusal(f"Das Archiv enthält mehr als {german.number(MAX_MEMBERS)} Dateien. Bitte aufteilen.")
    archive = open_zip(data, MAX_UNPACKED_BYTES)
    if _OFFICE_MARKS & set(archive.namelist()):
        raise Refusal("Die Datei ist ein Office-Dokument. Bitte den Auszug als camt, MT940 oder CSV laden.")
    wanted = sorted(filter(_may_be_statement, archive.infolist()), key=lambda member: member.filename)
    if not wanted:
        raise Refusal("Das Archiv enthält keinen Kontoauszug als camt, MT940 oder CSV.")
    for member in wanted:
        place = f"Im Archiv, {quoted(member.filename[-60:])}"
        with located(place):
            content = _unpack(archive, member)
        yield place, content


def _may_be_statement(member: zipfile.ZipInfo) -> bool:
    """Tells a statement from what file managers add, and from the printed copy that some banks include."""
    name = PurePosixPath(member.filename).name.lower()
    return not (
        member.filename.endswith("/")
        or name.startswith(".")
        or name.endswith(".pdf")
        or name in {"thumbs.db", "desktop.ini"}
    )


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise Refusal("Die Datei ist verschlüsselt. Bitte erst entpacken.")
    # zipfile bounds the output of no other method while it unpacks.
    if member.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise Refusal("Die Datei ist mit einem unüblichen Verfahren gepackt. Bitte erst entpacken.")
    if member.file_size > MAX_BYTES:
        raise Refusal(f"Die Datei ist entpackt größer als {MAX_BYTES // MB} MB. Bitte aufteilen.")
    try:
        with archive.open(member) as file:
            content = file.read(member.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError):
        raise Refusal("Die Datei ist beschädigt oder unvollständig. Bitte erneut abrufen.") from None
    if is_zip(content):
        raise Refusal("Die Datei ist selbst ein Archiv. Bitte erst entpacken.")
    return content
