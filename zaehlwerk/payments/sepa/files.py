"""pain.008.001.08 and pain.001.001.09, within what the German banks' GBIC_5 schemas allow."""

import re
from collections.abc import Sequence
from typing import Any

from sepaxml import SepaDD, SepaTransfer
from text_unidecode import unidecode

from zaehlwerk.core import german
from zaehlwerk.core.iban import EEA
from zaehlwerk.core.models import Supplier
from zaehlwerk.payments.models import Direction, Instruction

NAME_LENGTH = 70
PURPOSE_LENGTH = 140


def permitted(text: str, length: int) -> str:
    """In the Latin character set that every SEPA bank takes."""
    plain = re.sub(r"[^A-Za-z0-9/?:().,'+ -]", " ", unidecode(german.spelled_out(text).replace("&", "+")))
    return " ".join(plain.split())[:length].strip() or "Unbekannt"


def write(direction: Direction, instructions: Sequence[Instruction], supplier: Supplier) -> tuple[bytes, str]:
    """The file for instructions of one date, and the reference under which the bank will book it."""
    party = {
        "name": permitted(supplier.name, NAME_LENGTH),
        "IBAN": supplier.iban,
        "batch": True,
        "currency": "EUR",
    }
    if direction is Direction.DEBIT:
        file = SepaDD({**party, "creditor_id": supplier.creditor_id}, "pain.008.001.08", clean=False)
    else:
        file = SepaTransfer(party, "pain.001.001.09", clean=False)
    for instruction in instructions:
        file.add_payment(_payment(instruction))
    xml: bytes = file.export(validate=False)
    # Without a BIC, sepaxml leaves a transfer's bank empty, which GBIC_5 does not allow.
    xml = xml.replace(b"<FinInstnId />", b"<FinInstnId><Othr><Id>NOTPROVIDED</Id></Othr></FinInstnId>")
    [reference] = re.findall(rb"<PmtInfId>(.*?)</PmtInfId>", xml)
    return xml, reference.decode()


def _payment(instruction: Instruction) -> dict[str, Any]:
    payment: dict[str, Any] = {
        "name": permitted(instruction.name, NAME_LENGTH),
        "IBAN": instruction.iban,
        "amount": int(instruction.total.amount * 100),
        "description": permitted(instruction.purpose, PURPOSE_LENGTH),
        "endtoend_id": instruction.end_to_end_id,
    }
    if instruction.mandate is None:
        return payment | {"execution_date": instruction.date}
    if instruction.iban[:2] not in EEA:
        # Regulation (EU) 2023/1113 wants the payer's address for a bank outside the EEA.
        place = instruction.mandate.contract.postal_address
        payment["address"] = {
            "street": permitted(f"{place.street} {place.house_number}", NAME_LENGTH),
            "postcode": place.postcode,
            "town": permitted(place.city, 35),
            "country": "DE",
        }
    # Since November 2016 a first debit may be marked as recurring too.
    return payment | {
        "type": "RCUR",
        "collection_date": instruction.date,
        "mandate_id": instruction.mandate.reference,
        "mandate_date": instruction.mandate.signed_on,
    }
