"""MT940, in Latin-1, with purposes in capitals and cut into pieces."""

from text_unidecode import unidecode

from tests.town import german
from tests.town.statements.entries import ACCOUNT
from tests.town.world.booking import Kind

# The Textschlüsselergänzung. 914 stands for MS02 and MS03 alike.
_TEXT_KEYS = {
    "AC04": "902",
    "AM04": "906",
    "BE04": "908",
    "MD06": "912",
    "MS02": "914",
    "MS03": "914",
    "RR01": "917",
    "DNOR": "932",
}
_UMLAUTS = str.maketrans({"Ä": "AE", "Ö": "OE", "Ü": "UE"})


def write(statement, *, with_entry_date=True):
    lines = [":20:STARTUMS", f":25:{ACCOUNT[4:12]}/{ACCOUNT[12:]}", ":28C:1/1"]
    lines.append(f":60F:{_balance(statement.opening, statement.first_day)}")
    for entry in statement.entries:
        lines += _entry(entry, with_entry_date)
    lines += [f":62F:{_balance(statement.closing, statement.last_day)}", "-", ""]
    return "\r\n".join(lines).encode("latin-1")


def _balance(amount, day):
    return f"{'D' if amount < 0 else 'C'}{day:%y%m%d}EUR{german.amount(abs(amount))}"


def _pieces(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def _spelled(text):
    return unidecode(text.upper().translate(_UMLAUTS))


def _entry(entry, with_entry_date):
    first, (code, word) = entry.first, entry.code
    debit, credit = ("RC", "RD") if first.kind is Kind.REVERSAL else ("D", "C")
    line = (
        f":61:{first.value_day:%y%m%d}{f'{first.day:%m%d}' if with_entry_date else ''}"
        f"{credit if entry.amount > 0 else debit}R{german.amount(abs(entry.amount))}"
        f"{'NRTI' if first.kind is Kind.RETURN else 'NTRF'}NONREF"
    )
    if first.batch:
        tagged, party = {"KREF+": first.batch, "MTLG:": f"Datei mit {len(entry.bookings)} Zahlungen"}, {}
    else:
        tagged = {
            "EREF+": first.end_to_end_id,
            "MREF+": first.mandate,
            "OAMT+": german.amount(abs(first.amount + first.charges)) if first.charges else "",
            "SVWZ+": _spelled(f"{first.reason} {first.purpose}".strip()),
        }
        party = {31: first.iban, 32: _spelled(first.name)[:27], 34: _TEXT_KEYS.get(first.reason)}
    purpose = [piece for tag, text in tagged.items() if text for piece in _pieces(tag + text, 27)]
    subfields = {0: word, **dict(zip([*range(20, 30), *range(60, 64)], purpose, strict=False)), **party}
    details = "".join(f"?{key:02}{text}" for key, text in sorted(subfields.items()) if text)
    return [line, ":86:" + "\r\n".join(_pieces(code + details, 65))]
