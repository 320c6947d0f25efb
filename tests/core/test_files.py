import zipfile
from io import BytesIO

import pytest

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, decode, open_zip, read_limited

TEXT = "Zähler;Straße\r\n1;5 €\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_the_encoding_is_found(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


def test_decomposed_umlauts_and_a_dos_end_mark_are_tidied():
    assert decode("Za\N{COMBINING DIAERESIS}hler\x1a".encode()) == "Zähler"


@pytest.mark.parametrize(
    ("data", "message"),
    [("Müller\n".encode() + "Jäger".encode("cp1252"), "In Zeile 2"), (b"%PDF-1.7\x00abc", "keine Textdatei")],
)
def test_bytes_without_a_right_reading_are_refused(data, message):
    with pytest.raises(Refusal, match=message):
        decode(data)


def test_a_file_is_neither_empty_nor_over_the_limit():
    assert len(read_limited(BytesIO(b"x" * MB), MB)) == MB
    with pytest.raises(Refusal, match="größer als 1 MB"):
        read_limited(BytesIO(b"x" * (MB + 1)), MB)
    with pytest.raises(Refusal, match="leer"):
        read_limited(BytesIO(b" \r\n"), MB)


def test_an_archive_is_whole_and_within_the_limit_when_unpacked():
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("large", b"0" * (MB + 1))

    with pytest.raises(Refusal, match="entpackt größer als 1 MB"):
        open_zip(packed.getvalue(), MB)
    with pytest.raises(Refusal, match="beschädigt"):
        open_zip(packed.getvalue()[:-30], 2 * MB)
