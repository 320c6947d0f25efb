"""A camt file as a stream of small records, so that its size does not matter."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from lxml import etree

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import decode
from zaehlwerk.payments.statements.encoding import is_utf8
from zaehlwerk.payments.statements.limits import MAX_FIELD_LENGTH, MAX_TEXT_BYTES, check_size
from zaehlwerk.payments.statements.refusals import truncated

FORMATS = {"Rpt": "camt.052", "Stmt": "camt.053", "Ntfctn": "camt.054"}
MAX_DEPTH = 40
MAX_ELEMENTS_IN_RECORD = 20_000

_MESSAGES = {"BkToCstmrAcctRpt": "Rpt", "BkToCstmrStmt": "Stmt", "BkToCstmrDbtCdtNtfctn": "Ntfctn"}
_STREAMED = {(statement, "Ntry") for statement in FORMATS} | {("Ntry", "NtryDtls"), ("NtryDtls", "TxDtls")}
_KEPT = {"Bal", "Chrgs", "Rcrd"}
_CHUNK = 64 * 1024
_START = re.compile(rb"(?:\xef\xbb\xbf|\s)*+(?=<)")
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding\s*=\s*["']((?!utf)[\w-]{1,40})""", re.IGNORECASE)
_LATIN_1 = re.compile(rb"iso-?8859-1|latin-?1|(?:windows-|cp)1252|(?:us-)?ascii", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class Record:
    """An element's texts by their paths, without namespaces. An amount's currency is at `path@`."""

    name: str
    parent: "Record | None" = None
    texts: dict[str, list[str]] = field(default_factory=dict)
    children: list["Record"] = field(default_factory=list)
    size: int = 0

    def text(self, *paths: str) -> str:
        """Returns the first text that any of the paths leads to."""
        for path in paths:
            if path in self.texts:
                return self.texts[path][0].strip()
        return ""

    def every(self, path: str) -> list[str]:
        return self.texts.get(path, [])

    def named(self, name: str) -> list["Record"]:
        return [child for child in self.children if child.name == name]


def is_xml(data: bytes) -> bool:
    # Dropping the zero bytes and the byte-order mark makes UTF-16 and UTF-32 look like ASCII.
    return bool(_START.match(data[:4096].replace(b"\0", b"").lstrip(b"\xff\xfe")))


def needs_decoding(data: bytes) -> bool:
    """Tells whether the file is neither UTF-8 nor declares an encoding that can be taken at its word.

    Programs declare Latin-1 whatever they write. A file too large to decode at once is taken as declared.
    """
    declared = _DECLARED.search(data[:400])
    is_trusted = declared and (not _LATIN_1.fullmatch(declared[1]) or len(data) > MAX_TEXT_BYTES)
    return not is_trusted and not is_utf8(data)


def records(data: bytes) -> Iterator[Record]:
    """Yields each TxDtls, NtryDtls, Ntry and statement as it ends."""
    data, encoding = _with_true_encoding(data)
    start = found.end() if (found := _START.match(data)) else 0
    collector = _Collector(data)
    try:
        parser = etree.XMLParser(
            target=collector,  # type: ignore[arg-type]  # the stubs ask for methods that lxml does not
            encoding=encoding,
            resolve_entities=False,
            load_dtd=False,
            no_network=True,
        )
        for offset in range(start, len(data), _CHUNK):
            parser.feed(data[offset : offset + _CHUNK])
            yield from collector.take()
    except LookupError:
        raise Refusal(f"Die XML-Datei nennt den unbekannten Zeichensatz „{encoding}“.") from None
    except etree.XMLSyntaxError as error:
        raise Refusal(
            f"Die XML-Datei ist in Zeile {error.lineno} beschädigt. Bitte erneut bei der Bank abrufen."
        ) from None
    try:
        parser.close()
    except etree.XMLSyntaxError:
        raise truncated("Das XML bricht vor seinem Ende ab") from None
    yield from collector.take()


def _with_true_encoding(data: bytes) -> tuple[bytes, str]:
    """Returns the data with the encoding that its bytes have.

    An editor that saves in another encoding leaves the declaration as it was.
    """
    if b"\0" not in data[:100]:
        if is_utf8(data):
            return data, "utf-8"
        if declared := _DECLARED.search(data[:400]):
            return data, declared[1].decode()
    check_size(data, MAX_TEXT_BYTES)
    return decode(data).encode(), "utf-8"


@lru_cache(maxsize=4096)
def _descend(path: str, tag: str) -> tuple[str, str]:
    name = tag.rpartition("}")[2].rpartition(":")[2]
    return name, f"{path}/{name}" if path else name


class _Collector:
    """A parser target: no tree is ever built."""

    def __init__(self, source: bytes) -> None:
        self._source = source
        self._record = Record("")
        self._paths = [""]
        self._text = ""
        self._statement_name = ""
        self._ended: list[Record] = []

    def take(self) -> list[Record]:
        ended, self._ended = self._ended, []
        return ended

    def doctype(self, *_: str | None) -> None:
        raise Refusal(
            "Die XML-Datei enthält eine DOCTYPE- oder Entity-Deklaration. Kontoauszüge haben keine; "
            "aus Sicherheitsgründen wird sie nicht gelesen."
        )

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        record, outer = self._record, self._paths[-1]
        name, path = _descend(outer, tag)
        self._text = ""
        if (record.name, path) in _STREAMED or (name == self._statement_name and not record.name):
            self._record, path = Record(name, record), ""
        else:
            record.size += 1
            if record.size > MAX_ELEMENTS_IN_RECORD or len(self._paths) > MAX_DEPTH:
                raise Refusal("Die XML-Datei ist nicht wie ein Kontoauszug (camt) aufgebaut.")
            if path in _KEPT and record.name:
                self._record, path = Record(name, record, size=record.size), ""
            elif name in _MESSAGES:
                self._begin_message(name)
            elif attributes and "Ccy" in attributes:
                record.texts.setdefault(f"{path}@", []).append(attributes["Ccy"])
        self._paths.append(path)

    def _begin_message(self, name: str) -> None:
        # Saves reading a large file to its end only to find that it has none.
        if not self._statement_name and self._source.count(name.encode()) < 2:
            raise truncated("Das XML bricht vor seinem Ende ab")
        self._statement_name = _MESSAGES[name]

    def data(self, text: str) -> None:
        self._text += text
        if len(self._text) > MAX_FIELD_LENGTH:
            raise Refusal("Ein Feld der XML-Datei ist viel zu lang für einen Kontoauszug.")

    def end(self, tag: str) -> None:
        record, text = self._record, self._text
        self._text = ""
        if path := self._paths.pop():
            if text and not text.isspace():
                record.texts.setdefault(path, []).append(text)
        elif parent := record.parent:
            self._record = parent
            if record.name in _KEPT:
                parent.size, record.parent = record.size, None
                parent.children.append(record)
            else:
                self._ended.append(record)

    def close(self) -> None:
        """Does nothing, but lxml requires it."""
