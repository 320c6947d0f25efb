"""SWIFT MT940 statements."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.balances import balance_discrepancy, money
from zaehlwerk.payments.statements.contents import ZERO, Statement
from zaehlwerk.payments.statements.limits import MAX_FIELD_LENGTH, check_count
from zaehlwerk.payments.statements.mt940_entry import read_entry
from zaehlwerk.payments.statements.refusals import located, quoted, truncated

MAX_FIELDS = 2_000_000

# Before a tag there may be the start of a SWIFT envelope, or the end of the previous message.
_TAG = re.compile(
    r"(?:^[-\x01\x03 \t]{0,8}|\{4:):(2[01]|25P?|28C?|6[02][FM]?|6[145]|86|NS|13D?|34F|90[CD]):", re.MULTILINE
)
_BALANCE = re.compile(r"([CD]) ?[0-9]{6} ?([A-Z]{3})? ?([0-9][0-9,.]*)\s*(?:-?\}.*|-)?")
_AFTER_DETAILS = ("6", "86", "NS", "90")
_CUT_TAG = re.compile(r"\n:[0-9A-Z]{0,3}\Z")
_CUT_BALANCE = re.compile(r"\n:62[FM]?:[^\n,]*(?:,[0-9]?)?\Z")


@dataclass(slots=True)
class _Field:
    tag: str
    line: int
    text: str


@dataclass(slots=True)
class _Message:
    line: int
    account: str = ""
    opening: _Field | None = None
    closing: _Field | None = None
    entries: list[tuple[_Field, list[str]]] = field(default_factory=list)


def is_mt940(text: str) -> bool:
    tags = {found[1][:2] for found in _TAG.finditer(_with_line_feeds(text[:10_000]))}
    return bool(tags & {"20", "25"})


def read_mt940(text: str) -> list[Statement]:
    text = _with_line_feeds(text)
    messages = list(_messages(text))
    statements = [_statement(message) for message in messages]
    end = text[-200:]
    if _CUT_TAG.search(end) or (statements[-1].discrepancy and _CUT_BALANCE.search(end)):
        raise truncated("Sie bricht mitten in der letzten Zeile ab")
    return _with_pages_checked(messages, statements)


def _with_line_feeds(text: str) -> str:
    # Btx had no line ends, and some banking programs still write @@ for them.
    if re.search("@@:[0-9]{2}", text[:10_000]):
        text = text.replace("\r", "").replace("\n", "").replace("@@", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _fields(text: str) -> Iterator[_Field]:
    tag, start, line = "", 0, 1
    in_entries = False
    for count, found in enumerate(_TAG.finditer(text)):
        if count > MAX_FIELDS:
            raise Refusal("Die Datei hat viel zu viele Felder für einen Kontoauszug.")
        # A time of day that is wrapped in the Verwendungszweck looks like a tag: 12, new line, :20:15.
        if in_entries and tag == "86" and not found[1].startswith(_AFTER_DETAILS):
            continue
        if tag:
            yield _field(tag, line, text[start : found.start()])
        line += text.count("\n", start, found.start())
        tag, start = found[1], found.end()
        in_entries = tag == "61" or (in_entries and tag in {"86", "NS"})
    yield _field(tag, line, text[start:])


def _field(tag: str, line: int, text: str) -> _Field:
    if len(text) > MAX_FIELD_LENGTH:
        raise Refusal(f"Zeile {line}: Das Feld :{tag}: ist viel zu lang für einen Kontoauszug.")
    return _Field(tag, line, text.rstrip("\n"))


def _messages(text: str) -> Iterator[_Message]:
    message = None
    count = 0
    for item in _fields(text):
        kind = item.tag[:2]
        if message is None or (message.closing and kind in {"20", "25", "60", "61", "62"}):
            if message:
                yield message
            message = _Message(item.line, message.account if message and kind != "20" else "")
        if kind in {"13", "34", "90"} and not message.opening:
            raise Refusal(
                "Die Datei enthält Vormerkposten (MT942), die noch nicht gebucht sind. "
                "Bitte den Kontoauszug (MT940) abrufen."
            )
        if kind in {"20", "60"} and message.opening:
            raise _without_closing_balance(message)
        if kind in {"60", "61"}:
            count += 1
        check_count(count)
        _add(message, item)
    if message:
        if not message.closing:
            raise _without_closing_balance(message)
        yield message


def _add(message: _Message, item: _Field) -> None:
    match item.tag[:2]:
        case "25":
            message.account = _account(item.text.strip().partition("\n")[0].strip())
        case "60":
            message.opening = item
        case "61":
            message.entries.append((item, []))
        case "86" if message.entries and not message.closing:
            message.entries[-1][1].append(item.text)
        case "62":
            message.closing = item


def _without_closing_balance(message: _Message) -> Refusal:
    return truncated(f"Dem Auszug ab Zeile {message.line} fehlt der Schlusssaldo (:62F:)")


def _account(text: str) -> str:
    # Some banks add the currency, or put their BIC before the IBAN.
    text = re.sub(r"(?<=[0-9])[ /]?(?:EUR|CHF|USD|GBP)$", "", text)
    return values.iban(text.rpartition("/")[2]) or text


def _statement(message: _Message) -> Statement:
    if not (message.opening and message.closing):
        raise truncated(f"Dem Auszug ab Zeile {message.line} fehlt der Anfangssaldo (:60F:)")
    opening, opening_currency = _balance(message.opening)
    closing, closing_currency = _balance(message.closing)
    currency = opening_currency or closing_currency or "EUR"
    transactions = []
    for line, details in message.entries:
        with located(f"Zeile {line.line}"):
            transactions.append(read_entry(line.text, "\n".join(details), currency))
    return Statement(
        format="MT940",
        account=message.account,
        currency=currency,
        transactions=tuple(transactions),
        opening=opening,
        closing=closing,
        discrepancy=balance_discrepancy(opening, transactions, closing, currency),
    )


def _balance(item: _Field) -> tuple[Decimal, str]:
    """Reads a balance without its date, which is not needed and not always one that exists."""
    text = item.text.partition("\n")[0].strip(" \t\x03")
    with located(f"Zeile {item.line}"):
        if not (found := _BALANCE.fullmatch(text)):
            raise Refusal(f"Der Saldo {quoted(text)} ist unvollständig oder beschädigt.")
        amount = values.unsigned_amount(found[3])
    return ZERO - amount if found[1] == "D" else amount, found[2] or ""


def _with_pages_checked(messages: list[_Message], statements: list[Statement]) -> list[Statement]:
    """Notes a discrepancy where an interim balance (:62M:) has no next page that begins with it."""
    checked = []
    next_opening: dict[str, Decimal | None] = {}
    for message, statement in zip(reversed(messages), reversed(statements), strict=True):
        is_interim = message.closing is not None and message.closing.tag == "62M"
        if is_interim and next_opening.get(statement.account) != statement.closing:
            gap = (
                f"Der Auszug ab Zeile {message.line} endet mit einem Zwischensaldo von "
                f"{money(statement.closing or ZERO, statement.currency)}, aber seine Fortsetzung fehlt."
            )
            statement = replace(statement, discrepancy=statement.discrepancy or gap)
        next_opening[statement.account] = statement.opening
        checked.append(statement)
    return checked[::-1]
