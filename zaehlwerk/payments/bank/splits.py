"""Reads a purpose that lists several accounts, each with its amount."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

_AMOUNT = re.compile(
    r"""(?<!\d)(?<!\d\.)(?:
        (?P<euros>\d{1,3}(?:\.\d{3})+|\d{1,6})(?:,(?P<cents>\d\d?)|,-+)(?!\d)
      | (?P<point_euros>\d{1,6})\.(?P<point_cents>\d\d)(?!\d|\.\d)
      | (?P<whole>\d{1,6})(?=\s?(?:€|eur(?:o\b|\b))(?!\s?\d{1,6}[,.]\d))
      | (?:(?<=eur\s)|(?<=€\s)|(?<=€)|(?<=[:=])|(?<=[:=]\s))(?P<labelled>\d{1,4})(?![\w./-]|,\d)
    )""",
    re.VERBOSE | re.IGNORECASE,
)
_BARE_FIGURE = re.compile(r"(?<=\d{5} )\d{1,4}(?![\w./-]|,\d)")
_CENT = Decimal("0.01")
_FOR_EACH = re.compile(r"\bje(?:weils)?\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Part:
    contract_id: int
    amount: Decimal
    text: str
    """The stretch of the purpose that names the contract."""


def split(purpose: str, total: Decimal, contracts_in: Callable[[str], set[int]]) -> list[Part]:
    """Returns each account's part, or nothing unless just one reading of the purpose adds up to `total`."""
    amounts, texts = _amounts_and_texts(purpose, contracts_in)
    if not amounts:
        # Bare figures count as euros only where each follows a long number directly.
        amounts, texts = _amounts_and_texts(_BARE_FIGURE.sub(r"\g<0>,00", purpose), contracts_in)
    everybody = contracts_in(" | ".join(texts))
    if len(everybody) < 2:
        return []
    fitting = {
        frozenset((part.contract_id, part.amount) for part in parts): parts
        for parts in _readings(amounts, texts, [contracts_in(text) for text in texts])
        if {part.contract_id for part in parts} == everybody
        and sum(part.amount for part in parts) == total
        and all(part.amount for part in parts)
    }
    return next(iter(fitting.values())) if len(fitting) == 1 else []


def lists_unknown_account(purpose: str, total: Decimal, contracts_in: Callable[[str], set[int]]) -> bool:
    """Tells whether amounts that make up `total` stand beside a mistyped or unknown account."""
    amounts, texts = _amounts_and_texts(purpose, contracts_in)
    if len(amounts) < 2 or sum(amounts) not in (total, 2 * total):
        return False
    numbers = [number for text in texts for number in re.findall(r"\b[A-Za-z]{0,3}\d{3,}\b", text)]
    known = {number for number in numbers if contracts_in(number)}
    return any(
        abs(len(number) - len(account)) <= 1 and not re.fullmatch(r"20\d\d", number)
        for number in {*numbers} - known
        for account in known
    )


def _amounts_and_texts(
    purpose: str, contracts_in: Callable[[str], set[int]]
) -> tuple[list[Decimal], list[str]]:
    """Cuts the purpose at its amounts, so there is one text more than there are amounts."""
    amounts, texts, start = [], [], 0
    for found in _AMOUNT.finditer(purpose):
        whole = found["whole"] or found["labelled"]
        if whole and contracts_in(whole):
            continue
        euros = (whole or found["euros"] or found["point_euros"]).replace(".", "")
        amounts.append(Decimal(f"{euros}.{found['cents'] or found['point_cents'] or ''}").quantize(_CENT))
        texts.append(purpose[start : found.start()])
        start = found.end()
    return amounts, [*texts, purpose[start:]]


def _readings(amounts: list[Decimal], texts: list[str], named: list[set[int]]) -> Iterator[list[Part]]:
    if len(amounts) == 1 and _FOR_EACH.search(texts[0]):
        yield [Part(pk, amounts[0], " ".join(texts)) for pk in sorted(named[0] | named[1])]
    if all(len(contract_ids) <= 1 for contract_ids in named):
        # Each amount follows its account, or each precedes it.
        for skipped in (0, 1):
            pairs = zip(named[skipped:], amounts, texts[skipped:], strict=False)
            yield [Part(pk, amount, text) for contract_ids, amount, text in pairs for pk in contract_ids]
