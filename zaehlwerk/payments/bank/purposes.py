"""Finding a Vertragskonto or an invoice number in what a payer typed."""

import re
from collections.abc import Callable, Container, Iterator

from zaehlwerk.core import german
from zaehlwerk.ledger.allocation import TELLING_LENGTH, squeezed

_DATE_OR_AMOUNT = re.compile(r"(?<![\w.-])(\d\d?\.\d\d?\.(20)?\d\d|[01]?\d[./]20\d\d|[\d.]+,\d\d)(?![\w/-])")
_ATOM = re.compile(r"\d+|[^\W\d_]+|\|")
_OTHER_NUMBER = re.compile(
    r"(kunde|kunden|kd|k|zaehler)(nr|nummer)$|kunde$|kd$|plz$|stand$|rechnung(snr|snummer|nr)?$"
)
_ACCOUNT_WORD = re.compile(r"(vertrag|vertrags|konto|vk|kto)(nr|nummer)?$")
_BILL_WORD = re.compile(r"(rechnung|beleg|mahnung)(s?nr|s?nummer)?$|re(nr|nummer)$")
_Test = Callable[[str, str, bool], bool]
"""Takes a number, the text before it and whether it stands alone, and tells whether it is meant."""
_MONTH_NAMES = "|".join(f"{month}|{month[:3]}" for month in (*german.MONTHS, "Maerz"))
_DESIGNATION = re.compile(
    rf"\b(?:abschl\w+|raten?|abwendung\w*|(?:{_MONTH_NAMES})(?: 20\d\d)?"
    rf"|[01]?\d[./]20\d\d|[rg]20\d\d-?\d{{6}})\b",
    re.IGNORECASE,
)
LONGEST = 30
# Shorter runs of digits turn up by chance, as a year or a house number.
TELLING_DIGITS = 5


def searched_text(purpose: str, end_to_end_id: str) -> str:
    """Joins purpose and reference, since some payers put their Vertragskonto into the latter."""
    return f"{purpose} | {end_to_end_id}" if end_to_end_id else purpose


def designation(purpose: str) -> str:
    """Keeps the words that say which debt is to be paid (§ 366 BGB), and drops names and accounts."""
    return " ".join(found[0] for found in _DESIGNATION.finditer(purpose))


def invoice_numbers(purpose: str) -> list[str]:
    found = re.findall(r"([rg])(20\d\d)(\d{6})", squeezed(purpose))
    return [f"{letter.upper()}{year}-{serial}" for letter, year, serial in found]


def labelled_numbers(purpose: str) -> list[str]:
    """Returns what the payer calls a customer or contract number."""
    return re.findall(r"(?:kunde|vertrag|\bkd|\bvk)[a-z]*\W*(?:nr\W*)?([a-z]{0,2}\d{3,})", purpose.casefold())


def customer_numbers(purpose: str, known: Container[str]) -> set[str]:
    """Returns those of the `known` numbers that are labelled, or too long to be there by chance."""
    words = (squeezed(word) for word in re.findall(r"[\w-]*\d[\w-]*", purpose))
    telling = (word for word in words if len(word) >= TELLING_DIGITS)
    return {number for number in (*labelled_numbers(purpose), *telling) if number in known}


def account_numbers(purpose: str, known: Container[str]) -> set[str]:
    """Returns those of the `known` numbers that stand in the purpose, even if spaced out or broken."""
    return _numbers(purpose, known, _is_meant)


def old_references(purpose: str, known: Container[str]) -> set[str]:
    """Returns those of the `known` Belege of the old system that stand in the purpose."""
    return _numbers(purpose, known, _is_reference)


def _numbers(purpose: str, known: Container[str], is_meant: _Test) -> set[str]:
    text = _DATE_OR_AMOUNT.sub("|", purpose).casefold().replace("ä", "ae")
    hits = list(_hits(_ATOM.findall(text), known, is_meant))
    return {
        number
        for start, end, number in hits
        if not any(first <= start and end <= last and number != other for first, last, other in hits)
    }


def _hits(atoms: list[str], known: Container[str], is_meant: _Test) -> Iterator[tuple[int, int, str]]:
    for start in range(len(atoms)):
        number = ""
        for end in range(start, len(atoms)):
            number += atoms[end]
            if len(number) > LONGEST:
                break
            if number in known and is_meant(number, "".join(atoms[:start]), len(atoms) == end - start + 1):
                yield start, end, number


def _is_meant(number: str, before: str, alone: bool) -> bool:
    if _ACCOUNT_WORD.search(before) or alone:
        return True
    return not number.isdigit() or (len(number) >= TELLING_DIGITS and not _OTHER_NUMBER.search(before))


def _is_reference(number: str, before: str, alone: bool) -> bool:
    if _BILL_WORD.search(before):
        return True
    is_labelled_otherwise = _ACCOUNT_WORD.search(before) or _OTHER_NUMBER.search(before)
    return sum(map(str.isdigit, number)) >= TELLING_DIGITS and not is_labelled_otherwise


def has_reference(text: str, reference: str) -> bool:
    """Tells whether a reference stands in the text, however it is spaced, and not within a longer number."""
    signs = squeezed(reference)
    spaced = r"[\W_]*".join(map(re.escape, signs))
    return len(signs) >= TELLING_LENGTH and re.search(rf"(?<!\d){spaced}(?!\d)", text.casefold()) is not None
