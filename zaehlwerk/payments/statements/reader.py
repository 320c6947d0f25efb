"""From the bytes of a file to its statements, whatever the file is called."""

from dataclasses import replace

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import is_zip
from zaehlwerk.payments.statements.archive import members
from zaehlwerk.payments.statements.bank_csv import read_csv
from zaehlwerk.payments.statements.camt import read_camt
from zaehlwerk.payments.statements.camt_xml import is_xml, needs_decoding
from zaehlwerk.payments.statements.contents import Statement
from zaehlwerk.payments.statements.csv_table import read_table
from zaehlwerk.payments.statements.encoding import decode_statement
from zaehlwerk.payments.statements.limits import MAX_BYTES, MAX_TEXT_BYTES, check_count, check_size
from zaehlwerk.payments.statements.mt940 import is_mt940, read_mt940
from zaehlwerk.payments.statements.refusals import located

__all__ = ["MAX_BYTES", "read_statements"]

_READABLE = "Gelesen werden camt.052, camt.053, camt.054, MT940 und CSV von Sparkassen und Volksbanken."


def read_statements(data: bytes) -> list[Statement]:
    """Returns at least one statement, or raises `Refusal`."""
    check_size(data, MAX_BYTES)
    if not is_zip(data):
        return _read_file(data)
    statements: list[Statement] = []
    count = 0
    for member, (place, content) in enumerate(members(data)):
        with located(place):
            found = _read_file(content)
        count += sum(max(1, len(statement.transactions)) for statement in found)
        check_count(count)
        statements += [replace(statement, member=member) for statement in found]
    return statements


def _read_file(data: bytes) -> list[Statement]:
    if data.startswith(b"%PDF"):
        raise Refusal(f"Die Datei ist ein PDF. {_READABLE}")
    if is_xml(data) and not needs_decoding(data):
        return read_camt(data)
    check_size(data, MAX_TEXT_BYTES)
    text, note = decode_statement(data)
    statements = read_camt(text.encode()) if is_xml(data) else _read_text(text)
    return [replace(statement, note=note) for statement in statements]


def _read_text(text: str) -> list[Statement]:
    if not text or text.isspace():
        raise Refusal("Die Datei ist leer.")
    if table := read_table(text):
        return read_csv(table)
    if is_mt940(text):
        return read_mt940(text)
    raise Refusal(f"Die Datei ist kein Kontoauszug in einem bekannten Format. {_READABLE}")
