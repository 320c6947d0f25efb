"""Reads pain.002, in which the bank says what became of a SEPA file and its items."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from io import BytesIO

from lxml import etree

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, decode

MAX_BYTES = 80 * MB
MAX_ITEMS = 100_000
# An item has about fifty elements.
MAX_ELEMENTS = 60 * MAX_ITEMS
REJECTED = ("RJCT", "CANC")

_ROOT = re.compile(rb"<(?:[\w.-]+:)?CstmrPmtStsRpt[\s>]")
_DECLARATION = re.compile(r"\A[\s\ufeff]*(?:<\?xml[^>]*>)?")
_AMOUNT = re.compile(r"\d{1,12}(?:\.\d{1,5})?")
_LONGEST_TEXT = 200


@dataclass(frozen=True, slots=True)
class Status:
    code: str
    reason: str
    comment: str

    @property
    def is_rejection(self) -> bool:
        return self.code in REJECTED


@dataclass(frozen=True, slots=True)
class ItemStatus:
    status: Status
    end_to_end_id: str
    amount: Decimal | None


@dataclass(frozen=True, slots=True)
class FileStatus:
    """The bank's word on one of our files, which it names by either of the two references."""

    message_id: str
    reference: str
    status: Status
    items: tuple[ItemStatus, ...]


def is_status_report(data: bytes) -> bool:
    # Without its zero bytes, UTF-16 looks like ASCII.
    return bool(_ROOT.search(data[:16_384].replace(b"\0", b"")))


def read_status_report(data: bytes) -> list[FileStatus]:
    """Returns at least one status, or raises a Refusal. All versions of pain.002 share these elements."""
    if len(data) > MAX_BYTES:
        raise Refusal(f"Der Statusbericht ist größer als {MAX_BYTES // MB} MB.")
    if data.count(b"<") > 2 * MAX_ELEMENTS or data.count(b"TxInfAndSts") > 2 * MAX_ITEMS:
        raise Refusal(f"Der Statusbericht nennt mehr als {german.number(MAX_ITEMS)} Aufträge.")
    # An editor that saves in another encoding leaves the declaration as it was, so the bytes decide.
    text = _DECLARATION.sub("", decode(data), count=1)
    if "<!DOCTYPE" in text:
        raise Refusal("Der Statusbericht enthält eine DOCTYPE-Deklaration und wird deshalb nicht gelesen.")
    try:
        found = list(_file_statuses(text.encode()))
    except etree.XMLSyntaxError as error:
        raise Refusal(
            f"Der Statusbericht ist in Zeile {error.lineno} beschädigt oder bricht dort ab. "
            "Bitte erneut bei der Bank abrufen."
        ) from None
    if not found:
        raise Refusal("Der Statusbericht nennt keine SEPA-Datei, auf die er sich bezieht.")
    return found


def _file_statuses(xml: bytes) -> Iterator[FileStatus]:
    message_id, of_message, has_blocks = "", Status("", "", ""), False
    items: list[ItemStatus] = []
    names = ("OrgnlGrpInfAndSts", "TxInfAndSts", "OrgnlPmtInfAndSts", "CstmrPmtStsRpt")
    for _, element in etree.iterparse(
        BytesIO(xml), tag=[f"{{*}}{name}" for name in names], resolve_entities=False, remove_comments=True
    ):
        match etree.QName(element).localname:
            case "OrgnlGrpInfAndSts":
                message_id, of_message = _text(element, "OrgnlMsgId"), _status(element, "GrpSts")
                has_blocks = False
            case "TxInfAndSts":
                items.append(_item(element))
            case "OrgnlPmtInfAndSts":
                status = _inherited(_status(element, "PmtInfSts"), of_message)
                yield FileStatus(message_id, _text(element, "OrgnlPmtInfId"), status, tuple(items))
                items, has_blocks = [], True
            case _ if items or (message_id and not has_blocks):
                yield FileStatus(message_id, "", of_message, tuple(items))
                items = []
        element.clear()


def _inherited(own: Status, outer: Status) -> Status:
    return Status(own.code or outer.code, own.reason or outer.reason, own.comment or outer.comment)


def _item(element: etree._Element) -> ItemStatus:
    amount = _text(element, "OrgnlTxRef/Amt/InstdAmt")
    if amount and not _AMOUNT.fullmatch(amount):
        raise Refusal(f"Der Statusbericht nennt den unlesbaren Betrag „{amount[:20]}“.")
    return ItemStatus(
        status=_status(element, "TxSts"),
        end_to_end_id=_text(element, "OrgnlEndToEndId").upper(),
        amount=Decimal(amount) if amount else None,
    )


def _status(element: etree._Element, name: str) -> Status:
    reason = _text(element, "StsRsnInf/Rsn/Cd") or _text(element, "StsRsnInf/Rsn/Prtry")
    return Status(_text(element, name).upper(), reason.upper(), _text(element, "StsRsnInf/AddtlInf"))


def _text(element: etree._Element, path: str) -> str:
    found = element.findtext("/".join(f"{{*}}{name}" for name in path.split("/")))
    return " ".join((found or "").split())[:_LONGEST_TEXT]
