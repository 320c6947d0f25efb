"""Finds people's names and addresses in what banks and payers write."""

import re
from collections.abc import Iterable

from zaehlwerk.core.search_keys import fold
from zaehlwerk.customers.models import Customer, SupplyPoint

_SPELLED = (("ae", "ä"), ("oe", "ö"), ("ue", "ü"), ("ss", "ß"))
_MOST_WORDS = 30


def words(text: str) -> set[str]:
    """Splits a text into words that compare equal however their umlauts are spelled."""
    return {fold(word) for word in re.findall(r"[^\W\d_]+", text)}


def has_full_name(text: str, customer: Customer) -> bool:
    """Tells whether the text has the surname and the first given name, or all of a firm's name."""
    name = f"{customer.first_name.partition(' ')[0]} {customer.name}"
    if "?" in text:
        # Some banks write this for a letter that their character set lacks.
        text, name = (re.sub(r"[?\u0100-\uffff]", "", each) for each in (text, name))
    return bool(words(name)) and words(name) <= words(text)


def has_address(text: str, place: SupplyPoint) -> bool:
    return fold(f"{place.street} {place.house_number}") in fold(text)


def names_customer(text: str, customer: Customer, place: SupplyPoint) -> bool:
    """Tells whether the text has the customer's surname with the given name or the address."""
    has_surname = words(customer.name) <= words(text)
    return has_full_name(text, customer) or (has_surname and has_address(text, place))


def possible_names(texts: Iterable[str]) -> set[str]:
    """Spells each word as a stored name might be spelled, since banks write capitals and no umlauts."""
    found = {
        word
        for text in texts
        for word in re.findall(r"[^\W\d]{3,}(?:-[^\W\d]+)?", text.lower())[:_MOST_WORDS]
    }
    for plain, umlaut in _SPELLED:
        found |= {word.replace(plain, umlaut) for word in found}
    return {word.title() for word in found}
