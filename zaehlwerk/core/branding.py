"""The supplier's logo and colour."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from PIL import Image

LARGEST_LOGO_KB = 500
LOGO_TYPES = {"png": "image/png", "jpg": "image/jpeg", "jpeg": "image/jpeg", "webp": "image/webp"}
# WCAG asks for 4.5; the rest is for text that stands on a tint instead of white.
CONTRAST = 6

Colour = tuple[int, ...]

validate_colour = RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", "Bitte die Farbe wie #0b5563 schreiben.")


def validate_logo(file: Any) -> None:
    if file.size > LARGEST_LOGO_KB * 1024:
        raise ValidationError(f"Das Logo darf höchstens {LARGEST_LOGO_KB} KB groß sein.")
    try:
        Image.open(file, formats=["PNG", "JPEG", "WEBP"])
    except (OSError, Image.DecompressionBombError):
        raise ValidationError("Das Logo muss ein Bild im Format PNG, JPEG oder WebP sein.") from None


def palette(code: str) -> dict[str, str]:
    """Returns the colour itself, a shade of it that is dark enough for text, and a tint for surfaces."""
    strong = brand = tuple(bytes.fromhex(code[1:]))
    while _contrast_with_white(strong) < CONTRAST:
        strong = tuple(channel * 19 // 20 for channel in strong)
    tint = tuple(255 - (255 - channel) // 12 for channel in brand)
    return {
        name: f"#{bytes(each).hex()}"
        for name, each in {"brand": brand, "strong": strong, "tint": tint}.items()
    }


def _contrast_with_white(colour: Colour) -> float:
    shares = (channel / 255 for channel in colour)
    red, green, blue = (
        each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in shares
    )
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
