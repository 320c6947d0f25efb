"""Bar charts whose bars are links."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Bar:
    label: str
    value: Decimal | int
    text: str
    url: str = ""


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    bars: list[tuple[Bar, int]]
    """Each with its length in percent of the longest."""


def chart(title: str, bars: Iterable[Bar]) -> Chart:
    given = list(bars)
    longest = max((bar.value for bar in given), default=0)
    return Chart(
        title, [(bar, max(1, int(100 * bar.value / longest)) if bar.value > 0 else 0) for bar in given]
    )
