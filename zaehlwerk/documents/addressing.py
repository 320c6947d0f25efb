"""Whom a letter is addressed to, how it greets, and whom it names."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core import german
from zaehlwerk.customers.models import Customer, Salutation, SupplyPoint

TO_UNKNOWN_PEOPLE = "Sehr geehrte Damen und Herren"
_IN_THE_WINDOW: dict[str, str] = {Salutation.MS: "Frau", Salutation.MR: "Herrn"}


@dataclass(frozen=True, slots=True)
class Addressing:
    lines: list[str]
    greeting: str
    note: str = ""
    """Says whose contract it is, where that is not simply the addressee's."""


def to_person(person: Customer, fallback: SupplyPoint | Order) -> Addressing:
    """Addresses one person: at their postal address, or else at the Verbrauchsstelle."""
    return Addressing([*_name_lines(person), *_place_lines(person, fallback)], person.greeting)


def for_contract(contract: Contract, day: date) -> Addressing:
    customer, point, partners = contract.customer, contract.supply_point, contract.partners_on(day)
    if recipient := contract.recipient_on(day):
        own = to_person(recipient.person, point)
        reference = f" Ihr Zeichen: {recipient.reference}." if recipient.reference else ""
        return Addressing(own.lines, own.greeting, f"{_whose(partners)}{reference}")
    if not (partners[1:] or customer.died_on):
        return to_person(customer, point)
    living = [each for each in partners if not each.died_on]
    heirs = (
        [f"{'und die' if living else 'An die'} Erben von {customer.full_name}"] if customer.died_on else []
    )
    lines = [german.listed([each.full_name for each in living]), *heirs, *_place_lines(customer, point)]
    return Addressing([line for line in lines if line], _greeting(living), _whose(partners))


def _whose(partners: Sequence[Customer]) -> str:
    names = [f"die Erben von {each.full_name}" if each.died_on else each.full_name for each in partners]
    # §§ 421 and 427 BGB
    return f"Vertragspartner: {german.listed(names)}{', als Gesamtschuldner' if partners[1:] else ''}."


def _greeting(people: Sequence[Customer]) -> str:
    if not people or any(each.is_business for each in people):
        return TO_UNKNOWN_PEOPLE
    first, *others = (each.greeting for each in people)
    return ", ".join([first, *(each[0].lower() + each[1:] for each in others)])


def _name_lines(person: Customer) -> list[str]:
    return [line for line in (_IN_THE_WINDOW.get(person.salutation), person.full_name) if line]


def _place_lines(person: Customer, fallback: SupplyPoint | Order) -> list[str]:
    if person.street:
        street, town = f"{person.street} {person.house_number}".strip(), f"{person.postcode} {person.city}"
    else:
        # DIN 5008 sets a flat off with two slashes.
        street = " // ".join(filter(None, (f"{fallback.street} {fallback.house_number}", fallback.flat)))
        town = f"{fallback.postcode} {fallback.city}"
    # The post wants a foreign town and its country in capitals.
    last_lines = [town.upper(), person.country_name.upper()] if person.country else [town]
    return [line for line in (person.addition, street, *last_lines) if line]
