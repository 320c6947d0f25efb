"""The Verwendungszweck, and the SEPA fields that banks pack into it as `EREF+…` or `EREF: …`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from zaehlwerk.payments.statements import values

LINE_WIDTH = 27
"""Of a line of the Verwendungszweck in MT940, and in the exports made from it."""

_REFERENCE_LENGTH = 35
_REFERENCES = ("EREF", "KREF", "MREF", "CRED", "DEBT", "BREF", "RREF", "ORCR", "ORMR")
_FIGURES = ("OAMT", "COAM")
_NOTES = ("ABWA", "ABWE", "PURP", "SQTP", "DDAT", "MDAT")
_COLON_ONLY = ("MTLG", "ENTG", "ORG.BETR.")


def _breakable(tags: Iterable[str]) -> str:
    return "|".join(r"\n?".join(map(re.escape, tag)) for tag in tags)


_TAGS = (*_REFERENCES, *_FIGURES, *_NOTES, "SVWZ", "IBAN", "BIC")
_TAG = re.compile(rf"((?:{_breakable(_TAGS)})\n?\+|(?<![^\W\d])(?:{_breakable(_TAGS + _COLON_ONLY)})\n?:)")
_BIC = re.compile(r"(?:[A-Z]{6}[A-Z0-9]{2}(?:[A-Z0-9]{3})?)?")
_FIGURE = re.compile(r"\s*(?:EUR)?\s*([0-9]{1,9}|[0-9]{1,3}(?:\.[0-9]{3}){1,2})[,.]([0-9]{0,2})(?![0-9,])")


@dataclass(frozen=True, slots=True)
class Remittance:
    whole: str
    """With the tags and the bank's own remarks."""
    purpose: str
    end_to_end_id: str
    mandate_reference: str
    batch_id: str
    iban: str
    original_amount: Decimal | None
    charges: Decimal | None


def read_remittance(lines: Iterable[str], width: int) -> Remittance:
    # A full line was cut wherever it ended, even within a word; after a shorter one a new word begins.
    text = "".join(line if len(line) >= width else f"{line}\n" for line in lines)
    lead, *rest = _TAG.split(text)
    purpose = [lead]
    fields: dict[str, str] = {}
    for index in range(0, len(rest), 2):
        label = rest[index].replace("\n", "")
        value, free_text = _divide(label, rest[index + 1], is_last=index + 2 == len(rest))
        if value:
            fields.setdefault(label[:-1], value)
        purpose.append(free_text)
    return Remittance(
        whole=values.tidy(text),
        purpose=values.tidy(" ".join(purpose)),
        end_to_end_id=values.reference(fields.get("EREF", "")),
        mandate_reference=values.reference(fields.get("MREF", "")),
        batch_id=values.reference(fields.get("KREF", "")),
        iban=fields.get("IBAN", ""),
        original_amount=figure(fields.get("OAMT") or fields.get("ORG.BETR.", "")),
        charges=figure(fields.get("COAM", "")),
    )


def figure(text: str) -> Decimal | None:
    """Returns the amount that a text begins with."""
    found = _FIGURE.match(text)
    return values.cents(Decimal(f"{found[1].replace('.', '')}.{found[2]}")) if found else None


def _divide(label: str, text: str, is_last: bool) -> tuple[str, str]:
    """Splits what follows a tag into the tag's value and the payer's text."""
    tag, unbroken = label[:-1], text.replace("\n", "").strip()
    if tag == "SVWZ":
        return "", text
    # Payers write these two words as well, and what they add must not get lost.
    if tag == "IBAN":
        iban = values.iban(text) if " " not in unbroken or not is_last else ""
        return iban, "" if iban else label + text
    if tag == "BIC":
        return "", "" if _BIC.fullmatch(unbroken) else label + text
    if tag in _REFERENCES and (is_last or len(unbroken) > _REFERENCE_LENGTH):
        value, *free_text = re.split(r"\n" if label.endswith("+") else r"\s", text.strip(), maxsplit=1)
        if len(value) > _REFERENCE_LENGTH:
            value, *free_text = text.split(maxsplit=1)
        return value, "".join(free_text)
    return unbroken, ""
