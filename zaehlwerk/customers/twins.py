"""Finds the stored customers who may be the one that somebody is entering."""

from typing import Any

from django.db.models import Q

from zaehlwerk.core import german
from zaehlwerk.core.search_keys import fold
from zaehlwerk.customers.models import Customer
from zaehlwerk.customers.names import name_words

MOST_CANDIDATES = 200
MOST_TWINS = 5


def likely_twins(customer: Customer) -> list[Customer]:
    """Returns those with the same name or e-mail address, the likeliest first.

    A former name counts, and so does the first name together with the date of birth.
    """
    words = name_words(customer.name) | name_words(customer.first_name.partition(" ")[0])
    if not words:
        return []
    clues = Q(*(("search_key__contains", word) for word in words))
    if customer.email:
        clues |= Q(email__iexact=customer.email)
    if customer.born_on and customer.first_name:
        clues |= Q(born_on=customer.born_on, search_key__contains=fold(customer.first_name))
    candidates = Customer.objects.current().filter(clues).exclude(pk=customer.pk)[:MOST_CANDIDATES]
    scored = [(score, each) for each in candidates if (score := _likeness(customer, words, each))]
    return [each for _, each in sorted(scored, key=lambda pair: -pair[0])[:MOST_TWINS]]


def _likeness(new: Customer, words: set[str], stored: Customer) -> int:
    if new.born_on and stored.born_on and new.born_on != stored.born_on:
        return 0
    signs = (
        words <= name_words(f"{stored.full_name} {stored.former_names}"),
        bool(new.email) and new.email.lower() == stored.email.lower(),
        bool(new.born_on) and new.born_on == stored.born_on,
    )
    is_same_address = bool(new.street) and fold(new.address) == fold(stored.address)
    return sum((*signs, is_same_address)) if any(signs) else 0


def described(customer: Customer) -> str:
    """Says enough of a customer for a clerk to recognise them."""
    contract = None if customer.street else customer.contracts.order_by("supply_start").last()
    details: tuple[Any, ...] = (
        f"Kundennummer {customer.number}",
        customer.born_on and f"geboren am {german.day(customer.born_on)}",
        customer.died_on and "verstorben",
        contract.supply_point.address if contract else customer.address,
        customer.email,
    )
    return f"{customer.full_name} ({', '.join(filter(None, details))})"


def questions_about(customer: Customer) -> list[str]:
    return [f"Es gibt schon {described(twin)}." for twin in likely_twins(customer)]
