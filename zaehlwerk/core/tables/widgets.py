"""What a cell may hold. Each raises ValueError with the remedy."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from import_export.widgets import CharWidget, DateWidget

from zaehlwerk.core import german
from zaehlwerk.core.period import EARLIEST, LATEST
from zaehlwerk.core.tables.numbers import Style, readings
from zaehlwerk.core.tables.sheets import Cell, folded
from zaehlwerk.core.vocabulary import Term

_LIKE_A_DAY = re.compile(r"\d\d?\.\d\d?\.(?:\d\d){1,2}|\d{4}(?:[-/]\d\d?){1,2}")
_MADE_A_DATE = "Excel hat daraus ein Datum gemacht. Bitte die Spalte als Text formatieren."
_MONTH = "(?:Jan|Feb|Mrz|Mär|Mar|Apr|Mai|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec)"
# How a CSV file shows what Excel made of 1-3 or 12/14.
_DATE_BY_EXCEL = re.compile(rf"\d\d?(?:\. |-){_MONTH}|{_MONTH}[ -]\d\d|\d\d\.\d\d\.(?:19|20)\d\d")
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d\d(?::\d\d(?:\.0+)?)?$")


class Text(CharWidget):
    def __init__(self, coerce_to_string: bool = False) -> None:
        # A workbook takes numbers and dates as they are.
        super().__init__(coerce_to_string=coerce_to_string)

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        if isinstance(value, date):
            raise ValueError(_MADE_A_DATE)
        return f"{value.normalize():f}" if isinstance(value, Decimal) else " ".join(value.split())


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
        if _DATE_BY_EXCEL.fullmatch(text):
            raise ValueError(_MADE_A_DATE)
        if whole := re.fullmatch(r"(\d+)[.,]00?", text):
            text = whole[1]
        return text.zfill(self.digits) if text.isdigit() and len(text) == self.digits - 1 else text


class FileName(Text):
    """Keeps the spaces within a name as they are."""

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        return value if isinstance(value, str) else super().clean(value)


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


class YesOrAmount(Number):
    """Gives True for all of an amount, False for none of it, or else the part."""

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        if isinstance(value, str) and not readings(value):
            try:
                return YES_NO.clean(value)
            except ValueError:
                raise ValueError("Möglich sind: ja, nein oder ein Betrag.") from None
        return super().clean(value, **kwargs)


class Percent(Number):
    def styles(self, text: str) -> set[Style]:
        return super().styles(text.removesuffix("%").strip())

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Decimal | int:
        if isinstance(value, Decimal) and 0 < value < 1:
            # A workbook holds a cell that shows 19 % as 0.19.
            value *= 100
        return super().clean(value.removesuffix("%").strip() if isinstance(value, str) else value, **kwargs)


class DayOfMonth(Text):
    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> int:
        if found := re.fullmatch(r"(\d\d?)(\.0?)?", super().clean(value)):
            return int(found[1])
        raise ValueError("Bitte den Tag im Monat angeben, zum Beispiel 15.")


class Day(DateWidget):
    accepted: tuple[str, ...] = ("%d.%m.%Y", "%d.%m.%y", "%Y-%m-%d", "%Y/%m/%d")
    advice = "Das ist kein Datum. Bitte wie 31.12.2024 oder 2024-12-31 schreiben."
    earliest = EARLIEST

    def __init__(self, coerce_to_string: bool = False) -> None:
        super().__init__(coerce_to_string=coerce_to_string)
        self.formats = self.accepted

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> date:
        if not isinstance(value, date):
            value = _TIME_OF_DAY.sub("", str(value)).replace(". ", ".")
        try:
            day: date = super().clean(value)
        except ValueError:
            is_written_rightly = _LIKE_A_DAY.fullmatch(str(value))
            raise ValueError(
                "Dieses Datum gibt es nicht. Bitte prüfen." if is_written_rightly else self.advice
            ) from None
        if not self.earliest <= day <= LATEST:
            raise ValueError(f"Das Jahr muss zwischen {self.earliest.year} und {LATEST.year} liegen.")
        return day


class Month(Day):
    accepted = ("%Y-%m", "%Y/%m", "%m.%Y", "%m/%Y", "%m,%Y", "%m %Y", "%m %y", *Day.accepted)
    advice = "Das ist kein Monat. Bitte wie 2024-01 oder 01.2024 schreiben."

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> date:
        return super().clean(_with_month_as_number(value) if isinstance(value, str) else value).replace(day=1)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return f"{value:%Y-%m}"


def _with_month_as_number(text: str) -> str:
    """Turns "Jan 24", which Excel makes of 01.2024, into "1 24"."""
    if found := re.fullmatch(r"([^\W\d]{3,9})\.?[ -](\d{4}|\d\d)", text.replace("Mrz", "Mär")):
        for number, name in enumerate(german.MONTHS, 1):
            if name.casefold().startswith(found[1].casefold()):
                return f"{number} {found[2]}"
    return text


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


YES_NO = Choice(
    {"ja": True, "nein": False}, {"j": True, "x": True, "n": False, "wahr": True, "falsch": False}
)
