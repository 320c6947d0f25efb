"""The fields of one camt transaction (TxDtls), in every version."""

import re
from dataclasses import dataclass
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.camt_xml import Record
from zaehlwerk.payments.statements.contents import ZERO
from zaehlwerk.payments.statements.remittance import Remittance, read_remittance

_LINE_WIDTH = 140
_AMOUNT_PATHS = ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/CntrValAmt/Amt", "AmtDtls/InstdAmt/Amt")
_RETURN_FAMILIES = {"UPDD", "RRTN"}
# SWIFT's transaction type, then GVC, Primanota and Textschlüsselergänzung: NRTI+109+9075+906.
_GERMAN_CODE = re.compile(r"[A-Z][A-Z0-9]{3}\+([0-9]{3})(?:\+[^+]*\+([0-9]{3}))?")


@dataclass(frozen=True, slots=True)
class Party:
    name: str
    iban: str


@dataclass(frozen=True, slots=True)
class Code:
    gvc: str
    text_key: str
    is_return: bool


@dataclass(frozen=True, slots=True)
class Charges:
    included: Decimal
    unmarked: Decimal
    """Neither said to be part of the amount nor said not to be; version 02 has no way of saying it."""


@dataclass(frozen=True, slots=True)
class Detail:
    amount: Decimal | None
    """Unsigned, and None unless it is given in the currency of the booking."""
    instructed: Decimal | None
    direction: str
    charges: Charges
    code: Code
    debtor: Party
    creditor: Party
    remittance: Remittance
    end_to_end_id: str
    mandate_reference: str
    batch_id: str
    bank_reference: str
    text: str
    has_return_information: bool
    reason_code: str
    reason_text: str


def read_detail(record: Record, currency: str) -> Detail:
    reason = record.text("RtrInf/Rsn/Cd", "RtrInf/Rsn/Prtry")
    is_iso_code = bool(re.fullmatch("[A-Z]{2}[A-Z0-9]{2}", reason))
    return Detail(
        amount=_amount_in(currency, record, *_AMOUNT_PATHS),
        instructed=_amount_in(currency, record, "AmtDtls/InstdAmt/Amt", "AmtDtls/TxAmt/Amt"),
        direction=record.text("CdtDbtInd"),
        charges=read_charges(record, currency),
        code=read_code(record),
        debtor=_party(record, "Dbtr"),
        creditor=_party(record, "Cdtr"),
        remittance=read_remittance(_remittance_lines(record), _LINE_WIDTH),
        end_to_end_id=values.reference(record.text("Refs/EndToEndId")),
        mandate_reference=record.text("Refs/MndtId"),
        batch_id=record.text("Refs/PmtInfId"),
        bank_reference=record.text("Refs/AcctSvcrRef", "Refs/Prtry/Ref"),
        text=record.text("AddtlTxInf"),
        has_return_information=bool(reason or record.text("RtrInf/AddtlInf")),
        reason_code=reason if is_iso_code else "",
        reason_text=" ".join([reason, *record.every("RtrInf/AddtlInf")]),
    )


def signed_amount(record: Record) -> Decimal:
    text = record.text("Amt")
    match record.text("CdtDbtInd"):
        case "CRDT":
            return values.unsigned_amount(text)
        case "DBIT":
            return ZERO - values.unsigned_amount(text.removeprefix("-"))
    raise Refusal("Es fehlt die Angabe, ob der Betrag Soll oder Haben ist (CdtDbtInd).")


def read_code(record: Record) -> Code:
    found = _GERMAN_CODE.match(record.text("BkTxCd/Prtry/Cd"))
    gvc, text_key = found.groups("") if found else ("", "")
    return Code(gvc, text_key, record.text("BkTxCd/Domn/Fmly/SubFmlyCd") in _RETURN_FAMILIES)


def read_charges(record: Record, currency: str) -> Charges:
    included = unmarked = ZERO
    for group in record.named("Chrgs"):
        for charge in group.named("Rcrd") or [group]:
            amount = _amount_in(currency, charge, "Amt", "TtlChrgsAndTaxAmt") or ZERO
            if is_true(flag := charge.text("ChrgInclInd")):
                included += amount
            elif not flag:
                unmarked += amount
    return Charges(included, unmarked)


def is_true(text: str) -> bool:
    return text.lower() in {"true", "1"}


def _amount_in(currency: str, record: Record, *paths: str) -> Decimal | None:
    for path in paths:
        if (text := record.text(path)) and record.text(f"{path}@") in {currency, ""}:
            return values.unsigned_amount(text.removeprefix("-"))
    return None


def _party(record: Record, role: str) -> Party:
    # From version 07 on the name is one level deeper.
    name = record.text(
        f"RltdPties/{role}/Nm",
        f"RltdPties/{role}/Pty/Nm",
        f"RltdPties/{role}/Agt/FinInstnId/Nm",
        f"RltdPties/Ultmt{role}/Nm",
        f"RltdPties/Ultmt{role}/Pty/Nm",
    )
    return Party(values.tidy(name), account_number(record, f"RltdPties/{role}Acct/Id/IBAN"))


def account_number(record: Record, *paths: str) -> str:
    return "".join(record.text(*paths).split()).upper()


def _remittance_lines(record: Record) -> list[str]:
    paths = ("Ustrd", "Strd/RfrdDocInf/Nb", "Strd/CdtrRefInf/Ref", "Strd/AddtlRmtInf")
    return [line for path in paths for line in record.every(f"RmtInf/{path}")]
