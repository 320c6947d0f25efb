"""Whether a typed name is a customer's, however its umlauts, titles and hyphens are written."""

import re
import unicodedata

from zaehlwerk.core.search_keys import fold
from zaehlwerk.customers.models import Customer

_TITLES = "frau herr herrn familie firma dr prof med dipl ing"
_LEGAL_FORMS = "gmbh mbh ag kg ug ohg gbr se co und eg ev ek haftungsbeschränkt"
_IGNORED = {fold(word) for word in f"{_TITLES} {_LEGAL_FORMS}".split()}


def is_name_of(typed: str, customer: Customer) -> bool:
    """Tells whether a typed name is the customer's.

    It holds the whole surname, contradicts no first name on file, and is no list of guesses.
    """
    if not mentions_surname(typed, customer):
        return False
    first_names = _words(customer.first_name)
    others = _words(typed) - _words(customer.name) - _IGNORED
    unknown = others - first_names - {name[0] for name in first_names}
    if first_names and others and unknown == others:
        return False
    # One first or middle name may be missing from the file.
    return len(unknown) <= 1


def mentions_surname(typed: str, customer: Customer) -> bool:
    surname = name_words(customer.name)
    return bool(surname) and surname <= _words(typed)


def name_words(name: str) -> set[str]:
    """Returns the folded words of a name, without titles and legal forms."""
    # Somebody may be called Herr.
    return _words(name) - _IGNORED or _words(name)


def _words(name: str) -> set[str]:
    composed = unicodedata.normalize("NFC", name)
    # "e. V." and "e. K." are one word each.
    joined = re.sub(r"\be\. ?([VK])\b", r"e\1", composed)
    return {fold(word) for word in re.split(r"[^\w'’]+", joined)} - {""}
