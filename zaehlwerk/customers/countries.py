"""The countries that a postal address may lie in. An empty code is Germany."""

import re

from babel import Locale
from django.core.exceptions import ValidationError

from zaehlwerk.core.parsing import without_spaces
from zaehlwerk.core.validators import validate_postcode

GERMANY = "DE"
# Regions and placeholders that have a code of two letters too.
_NO_COUNTRIES = (GERMANY, "EU", "EZ", "QO", "UN", "XA", "XB", "ZZ")
NAMES: dict[str, str] = dict(
    sorted(
        (
            (code, name)
            for code, name in Locale("de").territories.items()
            if code.isalpha() and code not in _NO_COUNTRIES
        ),
        key=lambda country: country[1].replace("Ä", "A").replace("Ö", "O"),
    )
)


def choices() -> list[tuple[str, str]]:
    return [("", "Deutschland"), *NAMES.items()]


def validate_postcode_in(country: str, postcode: str) -> None:
    if not country:
        validate_postcode(postcode)
    elif not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 -]*", postcode):
        raise ValidationError("Eine Postleitzahl hat nur Ziffern, Buchstaben und Bindestriche.")


def clean_postcode(country: str, typed: str) -> str:
    """Returns the checked postcode, which may be empty. Only a foreign one keeps its spaces."""
    postcode = typed if country else without_spaces(typed)
    if postcode:
        validate_postcode_in(country, postcode)
    return postcode
