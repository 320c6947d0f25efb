"""The EDIFACT envelope: from bytes to messages of segments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pydifact.control import Characters
from pydifact.exceptions import EDISyntaxError
from pydifact.parser import Parser
from pydifact.tokenizer import Tokenizer

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import decode, is_zip

# The longest data element that the standard knows has 512 characters.
MAX_ELEMENT_LENGTH = 512
SHOWN_LENGTH = 60
_CUT_OFF = "Die Datei ist unvollständig: {}. Bitte erneut beim Absender anfordern."


@dataclass(frozen=True, slots=True)
class Segment:
    position: int
    tag: str
    elements: tuple[tuple[str, ...], ...]

    def part(self, element: int, component: int = 0) -> str:
        try:
            return self.elements[element][component]
        except IndexError:
            return ""

    def fault(self, text: str) -> Refusal:
        shown = "+".join([self.tag, *map(":".join, self.elements)])[:SHOWN_LENGTH]
        return Refusal(f"Segment {self.position} („{shown}“): {text}")


@dataclass(slots=True)
class Envelope:
    """One message, from its UNH to the segment before its UNT."""

    interchange: Segment | None
    segments: list[Segment]
    defects: list[str] = field(default_factory=list)


def read_envelopes(data: bytes) -> list[Envelope]:
    envelopes: list[Envelope] = []
    interchange, current, first, groups = None, None, 0, 0
    for segment in _segments(_text(data)):
        if current and segment.tag in ("UNB", "UNH", "UNZ"):
            raise segment.fault("Die Nachricht davor ist nicht mit UNT abgeschlossen.")
        if current and segment.tag == "UNT":
            current.defects += _miscount(segment, len(current.segments) + 1, "Segmente")
            current = None
        elif current:
            current.segments.append(segment)
        elif segment.tag == "UNH":
            envelopes.append(current := Envelope(interchange, [segment]))
        elif segment.tag == "UNB" and not interchange:
            interchange, first, groups = segment, len(envelopes), 0
        elif segment.tag == "UNZ" and len(envelopes) > first:
            envelopes[-1].defects += _miscount(segment, groups or len(envelopes) - first, "Nachrichten")
            interchange = None
        elif segment.tag in ("UNG", "UNE"):
            if segment.tag == "UNG":
                groups += 1
        else:
            raise segment.fault("Hier müsste eine Nachricht mit UNH beginnen.")
    if current or interchange or not envelopes:
        raise Refusal(_CUT_OFF.format(f"Das Schlusssegment {'UNT' if current else 'UNZ'} fehlt"))
    return envelopes


def _miscount(trailer: Segment, found: int, what: str) -> list[str]:
    if trailer.part(0).lstrip("0") == str(found):
        return []
    return [str(trailer.fault(f"Die Zahl der {what} stimmt nicht; gezählt sind {found}."))]


def _text(data: bytes) -> str:
    if is_zip(data) or data.startswith(b"\x1f\x8b"):
        raise Refusal("Die Datei ist gepackt. Bitte entpacken und die EDIFACT-Datei darin laden.")
    # Line breaks mean nothing in EDIFACT, and some converters put one after every 80 characters.
    text = re.sub(r"[\r\n\t]", "", decode(data)).strip()
    if not re.match(r"UNA.{6}|UN[BH]\+", text):
        raise Refusal("Das ist keine EDIFACT-Datei: Sie müsste mit UNA oder UNB beginnen.")
    return text


def _segments(text: str) -> Iterator[Segment]:
    characters, position = Characters(), 0
    if text.startswith("UNA"):
        advice, characters = text[:9], Characters.from_str(text[:9])
        if len({*advice[3:5], advice[6], advice[8]}) < 4 or re.search(r"[^\W_]", advice[3:]):
            raise Refusal(f"Die Trennzeichen in „{advice}“ sind ungültig. Üblich ist „UNA:+.? '“.")
        # Interchanges that were joined into one file repeat it.
        text = text.replace(advice, "").lstrip()
    # pydifact's own segments would be checked against directories that it does not ship for D.04B.
    raw = Parser().convert_tokens_to_raw_segments(Tokenizer().get_tokens(text, characters))
    if not text.endswith(characters.segment_terminator):
        raise Refusal(_CUT_OFF.format("Sie endet mitten in einem Segment"))
    try:
        for position, (tag, *elements) in enumerate(raw, 1):
            parts = (each if isinstance(each, list) else [each] for each in elements)
            segment = Segment(position, str(tag), tuple(tuple(map(str.strip, each)) for each in parts))
            if not re.fullmatch(r"[A-Z]{3}", segment.tag):
                raise segment.fault("Ein Segment beginnt mit drei Großbuchstaben.")
            if any(len(part) > MAX_ELEMENT_LENGTH for each in segment.elements for part in each):
                raise segment.fault(f"Ein Feld ist länger als {MAX_ELEMENT_LENGTH} Zeichen.")
            yield segment
    except EDISyntaxError:
        raise Refusal(_CUT_OFF.format(f"Segment {position + 1} hat kein Ende")) from None
