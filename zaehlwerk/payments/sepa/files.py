"""pain.008.001.08 and pain.001.001.09, within what the German banks' GBIC_5 schemas allow."""

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree
from sepaxml import SepaDD, SepaTransfer
from text_unidecode import unidecode

from zaehlwerk.core import german
from zaehlwerk.core.iban import EEA
from zaehlwerk.core.models import Supplier
from zaehlwerk.payments.models import Direction, Instruction
from zaehlwerk.payments.sepa.amendments import Creditor, known_creditors

NAME_LENGTH = 70
PURPOSE_LENGTH = 140


def permitted(text: str, length: int) -> str:
    """Returns the text in the Latin character set that every SEPA bank takes."""
    plain = re.sub(r"[^A-Za-z0-9/?:().,'+ -]", " ", unidecode(german.spelled_out(text).replace("&", "+")))
    return " ".join(plain.split())[:length].strip() or "Unbekannt"


def write(direction: Direction, instructions: Sequence[Instruction], supplier: Supplier) -> tuple[bytes, str]:
    """Returns the file for instructions of one date, and the reference under which the bank will book it."""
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
    if direction is Direction.DEBIT:
        xml = _with_amendments(xml, instructions, supplier)
    [reference] = re.findall(rb"<PmtInfId>(.*?)</PmtInfId>", xml)
    return xml, reference.decode()


def message_id(xml: bytes) -> str:
    [found] = re.findall(rb"<MsgId>(.*?)</MsgId>", xml)
    return str(found.decode())


def _with_amendments(xml: bytes, debits: Sequence[Instruction], supplier: Supplier) -> bytes:
    """Names the former creditor in each debit whose mandate has another. sepaxml cannot write this."""
    known = known_creditors([debit.mandate for debit in debits if debit.mandate])
    changes = {creditor: _changed_paths(creditor, supplier) for creditor in set(known.values())}
    if not any(changes.values()):
        return xml
    by_debit = {
        each.end_to_end_id: changes[known[each.mandate_id]] for each in debits if each.mandate_id in known
    }
    document = etree.fromstring(xml)
    for debit in document.iterfind(".//{*}DrctDbtTxInf"):
        if changed := by_debit.get(debit.findtext("{*}PmtId/{*}EndToEndId", "")):
            [mandate] = debit.iterfind("{*}DrctDbtTx/{*}MndtRltdInf")
            _put(mandate, "AmdmntInd", "true")
            for path, text in changed.items():
                _put(mandate, f"AmdmntInfDtls/OrgnlCdtrSchmeId/{path}", text)
    return b'<?xml version="1.0" encoding="UTF-8"?>' + etree.tostring(document)


def _changed_paths(former: Creditor, supplier: Supplier) -> dict[str, str]:
    """Returns the elements of an amendment. The scheme wants only what has changed."""
    changed = {}
    if (name := permitted(former.name, NAME_LENGTH)) != permitted(supplier.name, NAME_LENGTH):
        changed["Nm"] = name
    if former.creditor_id != supplier.creditor_id:
        changed |= {"Id/PrvtId/Othr/Id": former.creditor_id, "Id/PrvtId/Othr/SchmeNm/Prtry": "SEPA"}
    return changed


def _put(element: etree._Element, path: str, text: str) -> None:
    for name in path.split("/"):
        tag = etree.QName(etree.QName(element).namespace, name).text
        child = element.find(tag)
        element = etree.SubElement(element, tag) if child is None else child
    element.text = text


def _payment(instruction: Instruction) -> dict[str, Any]:
    payment: dict[str, Any] = {
        "name": permitted(instruction.name, NAME_LENGTH),
        "IBAN": instruction.iban,
        "amount": int(instruction.amount * 100),
        "description": permitted(instruction.purpose, PURPOSE_LENGTH),
        "endtoend_id": instruction.end_to_end_id,
    }
    if instruction.mandate is None:
        return payment | {"execution_date": instruction.date}
    if instruction.iban[:2] not in EEA:
        # Regulation (EU) 2023/1113 wants the payer's address for a bank outside the EEA.
        place = instruction.mandate.contract.postal_address
        payment["address"] = {
            "street_name": permitted(place.street, NAME_LENGTH),
            "building_number": place.house_number and permitted(place.house_number, 16),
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
