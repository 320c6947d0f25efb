"""Whose payment a bank line might be, for a clerk to decide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from string import digits

from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.payments.bank.payers import Payers
from zaehlwerk.payments.models import BankLine

SHOWN = 8
# A clue that fits more contracts than this says nothing.
MOST_PER_CLUE = 200
_SPELLED = (("ae", "ä"), ("oe", "ö"), ("ue", "ü"), ("ss", "ß"))


@dataclass(frozen=True, slots=True)
class Suggestion:
    contract: Contract
    reasons: list[str]


def suggestions(line: BankLine) -> list[Suggestion]:
    found: dict[int, dict[str, int]] = defaultdict(dict)
    for reason, weight, contract_ids in _clues(line):
        for contract_id in contract_ids:
            found[contract_id][reason] = weight
    owing = Q(entries__open=abs(line.total))
    for contract_id in _where(owing, pk__in=list(found)) + _where(owing):
        found[contract_id]["Betrag"] = 2
    best = sorted(found, key=lambda pk: (-sum(found[pk].values()), pk))[:SHOWN]
    contracts = Contract.objects.select_related("customer", "supply_point").in_bulk(best)
    return [Suggestion(contracts[pk], list(found[pk])) for pk in best]


def _clues(line: BankLine) -> Iterator[tuple[str, int, Iterable[int]]]:
    for reason, contract_ids in Payers([line]).clues(line):
        yield reason, 6, contract_ids
    numbers = re.findall(r"[\w./-]*\d\w*", line.purpose)[:8]
    yield "Kundennummer", 5, _where(customer__number__in=numbers)
    yield "Zählernummer", 5, _where(supply_point__meters__number__in=numbers)
    yield "Ähnliches Vertragskonto", 3, _where(number__in={typo for each in numbers for typo in _typos(each)})
    words = _spellings(f"{line.name} {line.purpose}")
    yield "Name", 3, _where(Q(customer__name__in=words) | Q(customer__name__iexact=line.name))
    yield "Vorname", 2, _where(customer__name__in=words, customer__first_name__in=words)


def _where(*conditions: Q, **lookups: object) -> list[int]:
    contracts = Contract.objects.filter(*conditions, **lookups)
    return list(contracts.order_by().values_list("pk", flat=True)[:MOST_PER_CLUE])


def _typos(number: str) -> Iterator[str]:
    """Yields the number with one digit wrong, missing or too many, or two swapped."""
    for at in range(len(number) if 3 <= len(number) <= 15 else 0):
        head, tail = number[:at], number[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        yield from (head + digit + rest for digit in digits for rest in (tail, tail[1:]))


def _spellings(text: str) -> set[str]:
    """Returns the text's words as a name might be spelt, since banks write capitals and spell umlauts out."""
    words = set(re.findall(r"[^\W\d]{3,}(?:-[^\W\d]+)?", text.lower())[:30])
    for plain, umlaut in _SPELLED:
        words |= {word.replace(plain, umlaut) for word in words}
    return {word.title() for word in words}
