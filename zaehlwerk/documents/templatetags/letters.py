from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import template
from segno import helpers

register = template.Library()

EPC_NAME_LENGTH = 70


@register.simple_tag
def girocode(supplier: Mapping[str, str], amount: str, *purpose: str) -> str:
    """Returns the EPC QR code that fills in a transfer in a banking app, as a data URI."""
    code = helpers.make_epc_qr(
        supplier["name"][:EPC_NAME_LENGTH], supplier["iban"], Decimal(amount), text=" ".join(purpose)
    )
    return str(code.png_data_uri(scale=8, border=0))


@register.inclusion_tag("letters/parts/bars.html")
def bars(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Draws a bar chart of rows with `label`, `kwh` (or none) and `own`."""
    longest = max((row["kwh"] or 0 for row in rows), default=0) or 1
    return {"rows": [{**row, "percent": 100 * (row["kwh"] or 0) // longest} for row in rows]}
