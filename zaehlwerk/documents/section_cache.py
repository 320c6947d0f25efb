"""A section that differs from an earlier one only in its digits is not laid out again.

The letter font's digits are equally wide and never kerned, so exchanging them moves nothing. A template
marks such a section as `<section class="cacheable">`. It must span the page's width, inherit nothing but the
body's style. It is never split between pages. Whatever cannot be proved to come out the same is laid out
with its letter.
"""

import re
import string
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from itertools import repeat
from typing import Any

SHAPES_KEPT = 1024

_SECTION = re.compile(r'<section class="cacheable">(.*?)</section>', re.DOTALL)
_MARKUP_OR_DIGIT = re.compile(r"<[^>]*>|&#?\w+;|([0-9])")
# Anything else may add to the PDF outside the section's own operators, as a link or a picture does.
_PLAIN_TAGS = {
    "b",
    "br",
    "div",
    "h2",
    "h3",
    "li",
    "p",
    "small",
    "span",
    "sub",
    "sup",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "tr",
    "ul",
}
_TAG = re.compile(r"</?(\w+)")
_REFERENCE = re.compile(r"<[^>]*\s(?:id|href|src)\s*=|url\(", re.IGNORECASE)
_ALONE = '<!DOCTYPE html><html lang="de"><body><section class="cacheable" id="alone">{}</section>'
_SPECIMEN = f"{string.digits}<b>{string.digits}</b>"
_RUN_OF_GLYPHS = re.compile(rb"(?<=<)[0-9a-f]+(?=>)")
_GLYPH = re.compile(rb".{4}")
_COORDINATE = re.compile(rb"(?<!\S)-?[0-9]+(?:\.[0-9]+)?(?!\S)")
# Pango rounds each glyph's place, so equally wide digits still move a column by this much.
_ROUNDING_PIXELS = 0.2


@dataclass(frozen=True, slots=True)
class _LaidOutSection:
    """A section's PDF operators, with `%s` in place of each digit's glyph."""

    operators: bytes
    left: float
    top: float
    width: float
    height: float
    # For each of its fonts, the widths and the characters of the glyphs that it needs.
    glyphs: dict[int, tuple[dict[int, int], dict[int, str]]]


@dataclass(frozen=True, slots=True)
class _FilledSection:
    """A laid-out section with one letter's digits. WeasyPrint places it as it does a picture."""

    layout: _LaidOutSection
    digits: tuple[bytes, ...]
    specimens: dict[int, Any]

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, float, None]:
        return self.layout.width, self.layout.height, None

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        for key, (widths, characters) in self.layout.glyphs.items():
            specimen = self.specimens[key]
            if not (font := stream._fonts.get(key)):
                # Writing a PDF cuts its fonts down, so each letter needs its own.
                font = stream._fonts[key] = copy(specimen)
                font.widths, font.to_unicode, font.missing = {}, {}, {}
            font.widths |= specimen.widths | widths
            font.to_unicode |= specimen.to_unicode | characters
        stream.transform(e=-self.layout.left, f=-self.layout.top)
        stream.stream.append(self.layout.operators % self.digits)


class SectionCache:
    def __init__(self, lay_out: Callable[[str], Any]) -> None:
        self._lay_out = lay_out
        self._layout_of = lru_cache(maxsize=SHAPES_KEPT)(self._compose)
        self._specimens = _painted(lay_out(_ALONE.format(_SPECIMEN)).pages[0])._fonts
        [glyph_of] = {tuple(font.to_unicode.items()) for font in self._specimens.values()}
        self._glyph_of = {digit: b"%04x" % glyph for glyph, digit in glyph_of}

    def swap_in(self, html: str) -> tuple[str, dict[str, Any]]:
        """Returns the letter with a picture for each cacheable section, and the pictures by address."""
        pictures: dict[str, Any] = {}

        def swap(section: re.Match[str]) -> str:
            digits = _digits_in(section[1])
            if not (layout := self._layout_of(_with_digits(section[1], repeat("0")))):
                return section[0]
            address = f"section:{len(pictures)}"
            pictures[address] = _FilledSection(
                layout, tuple(self._glyph_of[n] for n in digits), self._specimens
            )
            return f'<img class="cacheable" src="{address}">'

        return _SECTION.sub(swap, html), pictures

    def _compose(self, shape: str) -> _LaidOutSection | None:
        """Lays a section out alone, or returns None where it has to be laid out with its letter.

        Each digit is replaced by the units of its position, then by the tens, and so on. Only if every one of
        these layouts paints the same operators, and its digits in order, is each digit's place certain.
        """
        if not {*_TAG.findall(shape)} <= _PLAIN_TAGS or _REFERENCE.search(shape):
            return None
        count = len(_digits_in(shape))
        layouts = [
            self._lay_out_with(shape, [str(position // 10**place % 10) for position in range(count)])
            for place in range(len(str(max(count - 1, 0))))
        ]
        first = layouts[0]
        return first if first and all(each and _paints_alike(each, first) for each in layouts) else None

    def _lay_out_with(self, shape: str, digits: list[str]) -> _LaidOutSection | None:
        """Returns None unless exactly these digits are painted, in this order, on one page."""
        page, *overflow = self._lay_out(_ALONE.format(_with_digits(shape, iter(digits)))).pages
        stream, painted_digits = _painted(page), []
        fonts = stream._fonts
        if overflow or any(key not in self._specimens or font.missing for key, font in fonts.items()):
            return None

        def blank(glyph: re.Match[bytes]) -> bytes:
            if glyph[0] not in self._glyph_of.values():
                return glyph[0]
            painted_digits.append(glyph[0])
            return b"%s"

        operators = _RUN_OF_GLYPHS.sub(lambda run: _GLYPH.sub(blank, run[0]), b"\n".join(stream.stream))
        is_filled_safely = operators.count(b"%") == len(digits)
        if not is_filled_safely or painted_digits != [self._glyph_of[digit] for digit in digits]:
            return None
        left, top, right, bottom = page.anchors["alone"]
        glyphs = {key: (font.widths, font.to_unicode) for key, font in fonts.items()}
        return _LaidOutSection(operators, left, top, right - left, bottom - top, glyphs)


def _paints_alike(one: _LaidOutSection, other: _LaidOutSection) -> bool:
    if _COORDINATE.sub(b"", one.operators) != _COORDINATE.sub(b"", other.operators):
        return False
    pairs = zip(_COORDINATE.findall(one.operators), _COORDINATE.findall(other.operators), strict=True)
    return all(abs(float(first) - float(second)) < _ROUNDING_PIXELS for first, second in pairs)


def _digits_in(html: str) -> list[str]:
    """Returns the digits of the text, without those in tags and entities."""
    return [digit for digit in _MARKUP_OR_DIGIT.findall(html) if digit]


def _with_digits(html: str, digits: Iterator[str]) -> str:
    return _MARKUP_OR_DIGIT.sub(lambda match: next(digits) if match[1] else match[0], html)


def _painted(page: Any) -> Any:
    # WeasyPrint is slow to import and needs Pango.
    from weasyprint.pdf.stream import Stream  # noqa: PLC0415

    stream = Stream({}, (0, 0, page.width, page.height), {"ExtGState": {}}, {}, None, {}, None)
    page.paint(stream)
    return stream
