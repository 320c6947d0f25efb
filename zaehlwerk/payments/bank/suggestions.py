"""Whose payment a bank line might be, for a clerk to decide."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from string import digits

from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer
from zaehlwerk.payments.bank import names
from zaehlwerk.payments.bank.payers import Payers
from zaehlwerk.payments.models import BankLine

SHOWN = 8
# A clue that fits more contracts than this says nothing.
MOST_PER_CLUE = 200
MOST_NAMESAKES = 2000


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
    payers = Payers([line])
    strong = dict(payers.clues(line))
    for reason, contract_ids in strong.items():
        yield reason, 6, contract_ids
    # Whoever pays for others may mean somebody else each time, so any name counts for more.
    yield "Frühere Zahlung von diesem Konto", 1, payers.paid_for(line) - strong["IBAN"]
    yield "Als Zahler eingetragen", 2, [each.contract_id for each in payers.entered_payers(line)]
    numbers = re.findall(r"[\w./-]*\d\w*", line.purpose)[:8]
    yield "Kundennummer", 5, _where(customer__in=Customer.objects.with_number(*numbers))
    yield "Zählernummer", 5, _where(supply_point__meters__number__in=numbers)
    yield "Ähnliches Vertragskonto", 3, _where(number__in={typo for each in numbers for typo in _typos(each)})
    words = names.possible_names([f"{line.name} {line.purpose}"])
    yield "Name", 3, _where(Q(customer__name__in=words) | Q(customer__name__iexact=line.name))
    yield "Vorname", 2, _where(customer__name__in=words, customer__first_name__in=words)
    namesakes = Contract.objects.filter(customer__name__in=words).select_related("customer", "supply_point")
    at_address = [
        each for each in namesakes[:MOST_NAMESAKES] if names.has_address(line.purpose, each.supply_point)
    ]
    yield "Anschrift", 3, [each.pk for each in at_address]
    # Whom the payer names in full is meant rather than the payer.
    meant = names.possible_names([line.purpose])
    yield "Im Verwendungszweck genannt", 7, _where(customer__name__in=meant, customer__first_name__in=meant)


def _where(*conditions: Q, **lookups: object) -> list[int]:
    contracts = Contract.objects.filter(*conditions, **lookups)
    return list(contracts.order_by().values_list("pk", flat=True)[:MOST_PER_CLUE])


def _typos(number: str) -> Iterator[str]:
    """Yields the number with one digit wrong, missing or too many, or two swapped."""
    for at in range(len(number) if 3 <= len(number) <= 15 else 0):
        head, tail = number[:at], number[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        yield from (head + digit + rest for digit in digits for rest in (tail, tail[1:]))
