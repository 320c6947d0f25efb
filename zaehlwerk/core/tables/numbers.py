"""Whether a file writes 1.234,56 or 1234.56."""

import re
from decimal import Context, Decimal
from enum import Enum

# Excel itself shows 15 digits; the rest is binary noise.
SIGNIFICANT = Context(prec=15)


class Style(Enum):
    COMMA = ",", "."
    POINT = ".", ","

    def __init__(self, decimal_mark: str, group_mark: str) -> None:
        self.decimal_mark, self.group_mark = decimal_mark, group_mark
        group, mark = f"[{group_mark} '’\u202f]", re.escape(decimal_mark)
        self._shape = re.compile(
            rf"[+-]?([0-9]{{1,20}}|[1-9][0-9]{{0,2}}({group}[0-9]{{3}}){{1,6}})({mark}[0-9]{{1,20}})?"
        )

    def parse(self, text: str) -> Decimal | None:
        if not self._shape.fullmatch(text):
            return None
        ungrouped = re.sub(f"[{self.group_mark} '’\u202f]", "", text)
        return SIGNIFICANT.create_decimal(ungrouped.replace(self.decimal_mark, "."))


def bare(text: str) -> str:
    """Strips a unit, the dash of `80,-`, and the `.0` that Excel gives whole numbers."""
    text = re.sub(r"^(€|EUR)\s*|\s*(€|EUR|kWh|kW)$", "", text.replace("\N{MINUS SIGN}", "-"))
    text = re.sub(r",[-–]{1,2}$", ",00", text)
    # SAP writes the sign last.
    text = re.sub(r"^([0-9][0-9.,]*[.,][0-9]{2})-$", r"-\1", text)
    return text.removesuffix(".0") if re.fullmatch(r"[+-]?[0-9]+\.0", text) else text


def readings(text: str) -> dict[Style, Decimal]:
    """Returns the number under each style that can read it."""
    return {style: number for style in Style if (number := style.parse(bare(text))) is not None}
