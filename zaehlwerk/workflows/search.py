"""One search for whatever a caller can tell a clerk."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.contracts.models import Contract, Party
from zaehlwerk.core.numbering import format_number
from zaehlwerk.core.search_keys import every_word_in, fold, needles
from zaehlwerk.customers.models import Customer
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount

MOST_HITS = 50
_PARTIES = ("customer__search_key__contains", "supply_point__search_key__contains")
_INVOICE_NUMBER = re.compile(r"([A-Z]{1,2}20\d\d)(\d{1,9})")
_IBAN = re.compile(r"[A-Z]{2}\d\d[A-Z0-9]{10,30}")


def find(query: str) -> list[Contract]:
    """Returns the matching contracts, running ones first, and at most one more than `MOST_HITS`.

    A Vertragskonto's own number beats all other matches.
    """
    contracts = Contract.objects.select_related("customer", "supply_point", "tariff")
    if exact := list(contracts.filter(number=query.strip())):
        return exact
    ids = dict.fromkeys(pk for candidates in _exact_ways(query) for pk in candidates)
    for candidates in () if ids else _ways(query):
        if len(ids) <= MOST_HITS:
            ids |= dict.fromkeys(candidates.order_by()[: MOST_HITS + 1])
    found = contracts.filter(pk__in=list(ids)[: MOST_HITS + 1])
    return sorted(found, key=lambda each: (each.is_finished, each.customer.name.casefold(), each.number))


def people_without_contract(query: str) -> list[Customer]:
    """Returns the matching people who are stored for somebody else's contract, or as an owner."""
    if not (words := needles(query)):
        return []
    people = Customer.objects.current().filter(every_word_in(["search_key__contains"], words), contracts=None)
    return list(people.order_by()[:MOST_HITS])


def _exact_ways(query: str) -> Iterator[QuerySet[Any, Any]]:
    compact = re.sub(r"[\W_]", "", query).upper()
    if invoice := _INVOICE_NUMBER.fullmatch(compact):
        number = format_number(invoice[1], int(invoice[2]))
        yield Entry.objects.exclude(reference="").filter(reference=number).values_list("contract", flat=True)
    if _IBAN.fullmatch(compact):
        for accounts in (Mandate.objects, PayoutAccount.objects):
            yield accounts.filter(iban=compact).values_list("contract", flat=True)


def _ways(query: str) -> Iterator[QuerySet[Any, Any]]:
    """Yields one query for each way to match.

    Each starts from one table: an OR across joined tables would read them all in full.
    """
    ids, words = Contract.objects.values_list("pk", flat=True), needles(query)
    if not words:
        return
    whole = fold(query)
    if re.search(r"\d", whole) or not words[1:]:
        for lookup in ("search_key__contains", "supply_point__meters__search_key__contains"):
            yield ids.filter(**{lookup: whole})
    for lookup in _PARTIES:
        yield ids.filter(every_word_in(_PARTIES, words), **{lookup: max(words, key=len)})
    people = Customer.objects.filter(every_word_in(["search_key__contains"], words))
    yield Party.objects.filter(person__in=people).values_list("contract", flat=True)
    if words[1:]:
        for lookup in _PARTIES:
            yield ids.filter(**{lookup: whole})
