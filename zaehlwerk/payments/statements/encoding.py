"""Decodes statements whose names are not all in one encoding, or are in a DOS or Mac code page.

A bank passes on each name as the payer's bank sent it, so a clerk cannot mend the file by saving it anew.
"""

import codecs
import re

from zaehlwerk.core.code_pages import likeliest_code_page, note_about
from zaehlwerk.core.files import decode

# Latin letters and punctuation only: other sequences are more likely two characters of a code page.
_UTF8_CHARACTER = re.compile(rb"([\xc2-\xc5\xc8][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|\xef\xbf\xbd)")
# MT940 cuts its lines and subfields by bytes, even within a character.
_CUT_CHARACTER = re.compile(rb"([\xc3-\xc5])((?:\r?\n|\?[0-9]{2}){1,2})([\x80-\xbf])")


def decode_statement(data: bytes) -> tuple[str, str]:
    """Returns the text, and a note for the clerk if an unusual code page had to be assumed."""
    is_utf16_or_32 = b"\0" in data[:400]
    if is_utf16_or_32 or is_utf8(data):
        return decode(data), ""
    data = _CUT_CHARACTER.sub(rb"\1\3\2", data.removeprefix(codecs.BOM_UTF8))
    pieces = _UTF8_CHARACTER.split(data)
    code_page = likeliest_code_page(b" ".join(pieces[::2]))
    text = "".join(
        piece.decode("utf-8" if index % 2 else code_page, "replace") for index, piece in enumerate(pieces)
    )
    return decode(text.encode()), note_about(code_page)


def is_utf8(data: bytes) -> bool:
    """Checks in pieces, so that a large file is not held in memory twice."""
    decoder, size = codecs.getincrementaldecoder("utf-8")(), 64 * 1024
    try:
        for offset in range(0, len(data), size):
            decoder.decode(data[offset : offset + size])
    except UnicodeDecodeError:
        return False
    return True
