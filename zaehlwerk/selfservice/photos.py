"""Photos of meters. Only a fresh copy of the pixels is kept: no place, no camera, nothing hidden."""

from io import BytesIO
from typing import IO

from PIL import Image, ImageFile, ImageOps

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB

LARGEST_FILE = 10 * MB
MOST_PIXELS = 64_000_000
KEPT_EDGE = 1600
TOO_LARGE = f"Das Foto ist größer als {LARGEST_FILE // MB} MB. Bitte senden Sie ein kleineres."
_TOO_FINE = "Das Foto hat mehr als 64 Megapixel. Bitte senden Sie ein kleineres."


def as_jpeg(file: IO[bytes]) -> bytes:
    data, copy = file.read(LARGEST_FILE + 1), BytesIO()
    if len(data) > LARGEST_FILE:
        raise Refusal(TOO_LARGE)
    # Importing WeasyPrint switches this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        photo = Image.open(BytesIO(data), formats=["JPEG", "PNG", "WEBP"])
        if photo.width * photo.height > MOST_PIXELS:
            raise Refusal(_TOO_FINE)
        photo.thumbnail((KEPT_EDGE, KEPT_EDGE))
        pixels = ImageOps.exif_transpose(photo).convert("RGB")
    except Image.DecompressionBombError:
        raise Refusal(_TOO_FINE) from None
    except (OSError, SyntaxError, ValueError):
        raise Refusal("Die Datei ist kein lesbares Foto. Möglich sind JPEG, PNG und WebP.") from None
    pixels.info.clear()
    pixels.save(copy, "JPEG", quality=85)
    return copy.getvalue()
