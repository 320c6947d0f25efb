import logging
from base64 import b64encode
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from typing import Any

from django import template
from django.core.files.storage import default_storage
from PIL import Image
from segno import helpers

register = template.Library()

EPC_NAME_LENGTH = 70
# 70 by 20 mm at 300 dpi.
LOGO_PIXELS = 827, 236

logger = logging.getLogger(__name__)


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


@register.simple_tag
def logo(name: str) -> str:
    """Returns a stored logo as a data URI, or an empty text if it is gone or damaged."""
    try:
        return _logo_for_print(name)
    except (OSError, ValueError):
        logger.warning("The logo cannot be read, so the letter shows the supplier's name")
        return ""


@lru_cache(maxsize=4)
def _logo_for_print(name: str) -> str:
    with default_storage.open(name) as file:
        picture = Image.open(file).convert("RGBA")
    # Every letter in the archive holds a copy, so it is no finer than print needs.
    picture.thumbnail(LOGO_PIXELS)
    on_paper, png = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture), BytesIO()
    on_paper.convert("RGB").save(png, "PNG", optimize=True)
    return f"data:image/png;base64,{b64encode(png.getvalue()).decode()}"
