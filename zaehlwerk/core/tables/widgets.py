"""What a cell may hold. Each raises ValueError with the remedy."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from import_export.widgets import Widget

from zaehlwerk.core import german
from zaehlwerk.core.period import EARLIEST, LATEST
from zaehlwerk.core.tables.numbers import Style, readings
from zaehlwerk.core.tables.sheets import Cell, folded
from zaehlwerk.core.vocabulary import Term

CENTURY_PIVOT = 70
_TIME = r"(?:[ T]\d{1,2}:\d\d(?::\d\d(?:\.0+)?)?)?"


class Text(Widget):
    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        if isinstance(value, date):
            raise ValueError("Excel hat daraus ein Datum gemacht. Bitte die Spalte als Text formatieren.")
        return f"{value.normalize():f}" if isinstance(value, Decimal) else " ".join(value.split())

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return value


class Code(Text):
    """A number that is really a name, which Excel may have taken for a number."""

    def __init__(self, digits: int = 0) -> None:
        super().__init__()
        self.digits = digits

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> str:
        text: str = super().clean(value)
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+", text, re.IGNORECASE) or (
            isinstance(value, Decimal) and value >= 10**15
        ):
            raise ValueError(
                "Excel hat die Nummer gekürzt. Bitte die Spalte als Text formatieren und neu eingeben."
            )
        if whole := re.fullmatch(r"(\d+)[.,]00?", text):
            text = whole[1]
        return text.zfill(self.digits) if text.isdigit() and len(text) == self.digits - 1 else text


class Number(Text):
    def __init__(self, *, whole: bool = False, usual: tuple[Decimal, Decimal] | None = None) -> None:
        """Declares a numeric cell.

        A number that only one style reads as `whole` or `usual` shows the file's style.
        """
        super().__init__()
        self.whole, self.usual = whole, usual

    def styles(self, text: str) -> set[Style]:
        found = readings(text)
        if len(set(found.values())) < 2:
            return set(found)
        if self.whole:
            return {max(found, key=lambda style: found[style])} if "." in text else set(found)
        low, high = self.usual or (Decimal(0), Decimal(-1))
        return {style for style, number in found.items() if low <= number <= high} or set(found)

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Decimal | int:
        if isinstance(value, date):
            raise ValueError("Excel hat daraus ein Datum gemacht. Bitte als Zahl eingeben.")
        number = value if isinstance(value, Decimal) else self._parse(value, kwargs["style"])
        if not self.whole:
            return Decimal(f"{number.normalize():f}")
        if number != number.to_integral_value():
            raise ValueError("Bitte eine ganze Zahl angeben.")
        return int(number)

    @staticmethod
    def _parse(text: str, style: Style | None) -> Decimal:
        found = readings(text)
        if not found:
            raise ValueError("Das ist keine Zahl. Bitte wie 1.234,56 oder 1234.56 schreiben.")
        if style in found:
            return found[style]
        if style:
            mark = "Komma" if style is Style.COMMA else "Punkt"
            raise ValueError(
                f"Die anderen Zahlen der Datei haben als Dezimalzeichen: {mark}. Bitte einheitlich schreiben."
            )
        small, large = min(found.values()), max(found.values())
        if small != large:
            raise ValueError(
                "Das ist mehrdeutig: "
                f"{large} oder {german.number(small)}? Bitte ohne Tausenderzeichen schreiben "
                "oder irgendeine Zahl der Datei mit zwei Nachkommastellen."
            )
        return small


class Day(Text):
    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> date:
        day = value if isinstance(value, date) else self._parse(str(value))
        if not EARLIEST <= day <= LATEST:
            raise ValueError(f"Das Jahr muss zwischen {EARLIEST.year} und {LATEST.year} liegen.")
        return day

    def _parse(self, text: str) -> date:
        if found := re.fullmatch(rf"(\d{{1,2}})\. ?(\d{{1,2}})\. ?(\d{{4}}|\d\d){_TIME}", text):
            return _date(found[3], found[2], found[1])
        if found := re.fullmatch(rf"(\d{{4}})[-/](\d{{1,2}})[-/](\d{{1,2}}){_TIME}", text):
            return _date(*found.groups())
        raise ValueError("Das ist kein Datum. Bitte wie 31.12.2024 oder 2024-12-31 schreiben.")


class Month(Day):
    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> date:
        return super().clean(value).replace(day=1)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return f"{value:%Y-%m}"

    def _parse(self, text: str) -> date:
        if found := re.fullmatch(r"(\d{4})[-/](\d{1,2})", text):
            return _date(found[1], found[2], "1")
        if found := re.fullmatch(r"(\d{1,2})[./,](\d{4})", text):
            return _date(found[2], found[1], "1")
        # Excel turns 01.2024 into "Jan 24".
        if found := re.fullmatch(r"([^\W\d]{3,9})\.?[ -](\d{4}|\d\d)", text.replace("Mrz", "Mär")):
            for number, name in enumerate(german.MONTHS, 1):
                if name.casefold().startswith(found[1].casefold()):
                    return _date(found[2], str(number), "1")
        try:
            return super()._parse(text)
        except ValueError:
            raise ValueError("Das ist kein Monat. Bitte wie 2024-01 oder 01.2024 schreiben.") from None


def _date(year: str, month: str, day: str) -> date:
    century = 0 if len(year) == 4 else 2000 if int(year) < CENTURY_PIVOT else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        raise ValueError("Dieses Datum gibt es nicht. Bitte prüfen.") from None


class Choice(Text):
    def __init__(self, words: Mapping[str, Any], also: Mapping[str, Any] | None = None) -> None:
        super().__init__()
        self.words = words
        self._meanings = {folded(word): meaning for word, meaning in {**words, **(also or {})}.items()}

    @classmethod
    def of(cls, terms: type[Term]) -> "Choice":
        return cls({term.value: term for term in terms}, {term.label: term for term in terms})

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        try:
            return self._meanings[folded(Code().clean(value))]
        except KeyError:
            raise ValueError(f"Möglich sind: {', '.join(self.words)}.") from None

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return next((word for word, meaning in self.words.items() if meaning == value), "")


class Several(Text):
    """Choices joined by `+`."""

    def __init__(self, terms: type[Term]) -> None:
        super().__init__()
        self.choice = Choice.of(terms)

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> tuple[Term, ...]:
        return tuple(sorted({self.choice.clean(part) for part in re.split("[+,/]", str(value))}))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return "+".join(sorted(value or ()))


YES_NO = Choice({"ja": True, "nein": False}, {"j": True, "n": False, "wahr": True, "falsch": False})
