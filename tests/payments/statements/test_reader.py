import contextlib
import zipfile
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.payments.statements.reading import refusal, statements
from tests.payments.statements.samples import (
    camt,
    mt940,
    returned_debit,
    sparkasse_csv,
    transfer,
    volksbank_csv,
    zipped,
)
from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements import archive, limits, reader

ENTRIES = [transfer("130.55"), returned_debit()]
FILES = {
    "camt": camt(ENTRIES).encode(),
    "mt940": mt940(ENTRIES).encode(),
    "sparkasse": sparkasse_csv(ENTRIES).encode(),
    "volksbank": volksbank_csv(ENTRIES).encode(),
    "zip": zipped({"a.sta": mt940(ENTRIES)}),
}


def test_an_archive_is_read_in_the_order_of_its_names():
    extras = {"__MACOSX/._1.xml": b"\0", "Auszug.PDF": b"%PDF", "leer/": b""}
    data = zipped({"2.sta": FILES["mt940"], "1.xml": FILES["camt"], "3": FILES["sparkasse"], **extras})
    assert [found.format for found in statements(data)] == ["camt.053", "MT940", "CSV"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "leer"),
        (b"%PDF-1.7", "PDF"),
        (b"Datum;Betrag\n01.01.2025;5\n", "bekannten Format"),
        (b"<html><body/></html>", "keinen Kontoauszug"),
        (zipped({}), "keinen Kontoauszug"),
        (zipped({"a.zip": FILES["zip"]}), "selbst ein Archiv"),
        (zipped({"[Content_Types].xml": "<a/>"}), "Office"),
        (
            zipped({"a.xml": FILES["camt"], "b.xml": FILES["camt"][:900]}),
            "„b.xml“: Die Datei ist unvollständig",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_statement(content, cause):
    assert cause in refusal(content)


def test_an_encrypted_archive():
    data = bytearray(FILES["zip"])
    data[data.index(b"PK\x01\x02") + 8] |= 1
    assert "verschlüsselt" in refusal(bytes(data))


def test_an_archive_whose_output_cannot_be_bounded():
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as packed:
        packed.writestr("a.xml", FILES["camt"])
    assert "Verfahren" in refusal(buffer.getvalue())


@pytest.mark.parametrize(
    ("module", "limit", "name", "cause"),
    [
        (reader, "MAX_BYTES", "camt", "größer"),
        (reader, "MAX_TEXT_BYTES", "mt940", "größer"),
        (archive, "MAX_BYTES", "zip", "entpackt größer"),
        (archive, "MAX_UNPACKED_BYTES", "zip", "entpackt größer"),
        (archive, "MAX_MEMBERS", "zip", "Dateien"),
        (limits, "MAX_TRANSACTIONS", "camt", "Umsätze"),
        (limits, "MAX_TRANSACTIONS", "mt940", "Umsätze"),
        (limits, "MAX_TRANSACTIONS", "sparkasse", "Umsätze"),
    ],
)
def test_limits(monkeypatch, module, limit, name, cause):
    monkeypatch.setattr(module, limit, 0)
    assert cause in refusal(FILES[name])


@pytest.mark.parametrize("name", FILES)
def test_a_file_cut_anywhere_is_refused_or_has_lost_nothing(name):
    data = FILES[name]
    whole = statements(data)
    for length in range(len(data)):
        # Nothing tells that a CSV file was cut after a row, or in a last cell without quotation marks.
        reach = {"sparkasse": len("\r\n"), "volksbank": len("M-1\r\n")}.get(name)
        if reach and b"\n" in data[length - 1 : length + reach]:
            continue
        with contextlib.suppress(Refusal):
            assert statements(data[:length]) == whole, data[:length]


@settings(max_examples=300, deadline=None)
@given(
    st.sampled_from(list(FILES.values())),
    st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 8), st.binary(max_size=4)), max_size=3),
)
def test_damage_never_raises_anything_but_a_refusal(data, changes):
    for position, length, replacement in changes:
        start = position % len(data)
        data = data[:start] + replacement + data[start + length :]
    with contextlib.suppress(Refusal):
        statements(data)
