"""Files as people hand them in."""

import codecs
import re
import unicodedata
import zipfile
from io import BytesIO
from typing import IO

from zaehlwerk.core.code_pages import CODE_PAGES, likeliest_code_page, note_about
from zaehlwerk.core.errors import Refusal

MB = 1024 * 1024

# The UTF-32 marks begin like the UTF-16 ones, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_limited(file: IO[bytes], limit: int) -> bytes:
    data = file.read(limit + 1)
    if len(data) > limit:
        raise Refusal(f"Die Datei ist größer als {limit // MB} MB. Bitte in mehrere Dateien aufteilen.")
    if not data.strip():
        raise Refusal("Die Datei ist leer.")
    return data


def decode(data: bytes) -> str:
    """Decodes UTF-8, UTF-16 or a Western code page, whichever the bytes are."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Refusal(
            f"Die Datei ist keine lesbare Textdatei: In Zeile {line} passt ein Zeichen nicht zum Zeichensatz "
            f"{encoding}. Bitte als UTF-8 speichern."
        ) from None
    # DOS programs end a file with Ctrl-Z.
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise Refusal("Die Datei ist keine Textdatei.")
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def encoding_note(data: bytes) -> str:
    """Returns a note for the clerk if `decode` has to assume an unusual code page."""
    encoding = _encoding(data)
    return note_about(encoding) if encoding in CODE_PAGES else ""


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head[1::2].count(0) > len(head) // 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) // 4:
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # An umlaut in UTF-8 beside one that is not: the file was pieced together, and no reading is right.
        return (
            "utf-8" if re.search(rb"\xc3[\xa4\xb6\xbc\x84\x96\x9c\x9f]", data) else likeliest_code_page(data)
        )
    return "utf-8"


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes, unpacked_limit: int) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise Refusal(
            "Die Datei ist beschädigt oder unvollständig. Bitte erneut speichern oder abrufen."
        ) from None
    if sum(member.file_size for member in archive.infolist()) > unpacked_limit:
        raise Refusal(f"Die Datei ist entpackt größer als {unpacked_limit // MB} MB. Bitte aufteilen.")
    return archive
