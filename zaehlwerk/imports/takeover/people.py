"""What the contracts table says of people: birthdays, countries and second partners."""

import re
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.contracts.models import Contract, Party, PartyRole
from zaehlwerk.core.bulk import BATCH, having
from zaehlwerk.core.history import create_loaded
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.parsing import without_spaces
from zaehlwerk.core.search_keys import fold
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.cells import Cell
from zaehlwerk.core.tables.resource import Record
from zaehlwerk.core.validators import EARLIEST_BIRTHDAY
from zaehlwerk.customers import countries
from zaehlwerk.customers.models import Customer
from zaehlwerk.imports.takeover.drafts import Drafts

# A range of their own, so that no later row can bring the same Kundennummer.
PARTNER_LETTER = "P"
_CAR_CODES = {"D": "", "A": "AT", "B": "BE", "E": "ES", "F": "FR", "I": "IT", "L": "LU"}


class Birthday(widgets.Day):
    accepted = ("%d.%m.%Y", "%Y-%m-%d", "%Y/%m/%d")
    advice = "Bitte das Geburtsdatum mit vierstelligem Jahr schreiben, wie 31.12.1954."
    earliest = EARLIEST_BIRTHDAY

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> date:
        if isinstance(value, str) and re.fullmatch(r"\d\d?\. ?\d\d?\. ?\d\d", value):
            raise ValueError(self.advice)
        return super().clean(value)


class NamePart(widgets.Text):
    """Keeps the limits of a customer's field, without filling it."""

    def __init__(self, field: str) -> None:
        super().__init__()
        self.field: Any = Customer._meta.get_field(field)

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        try:
            return self.field.clean(super().clean(value), None)
        except ValidationError as error:
            raise ValueError(error.messages[0]) from None


class Country(widgets.Choice):
    def __init__(self) -> None:
        names = {name: code for code, name in countries.choices()}
        germany = dict.fromkeys((countries.GERMANY, "DEU", "BRD", "Germany"), "")
        super().__init__({code: code for code in countries.NAMES}, names | germany | _CAR_CODES)

    def clean(self, value: Cell, row: Any = None, **kwargs: Any) -> Any:
        try:
            return super().clean(value)
        except ValueError:
            raise ValueError("Bitte das Land mit deutschem Namen oder wie AT und CH angeben.") from None


def billing_postcode(record: Record) -> str:
    """Returns the checked postcode. A German one gets back the zero that Excel has dropped."""
    postcode: str = record.billing_postcode
    if postcode and not record.billing_country:
        postcode = widgets.Code(digits=5).clean(without_spaces(postcode))
    if postcode:
        countries.validate_postcode_in(record.billing_country, postcode)
    return postcode


class Partners:
    """Drafts second partners. One who stands on several contracts of a customer is one person."""

    def __init__(self, drafts: Drafts) -> None:
        self.drafts, self.new = drafts, list[Customer]()
        named = [each.customer for each in drafts.records if each.partner_first_name or each.partner_name]
        stored = Party.objects.filter(role=PartyRole.PARTNER).select_related("person", "contract__customer")
        self.known = {
            (party.contract.customer.number, fold(party.person.full_name)): party.person
            for party in having(stored, "contract__customer__number", named)
        }

    def draft(self, record: Record, contract: Contract, day: date) -> None:
        if not (record.partner_first_name or record.partner_name):
            return
        person = Customer(first_name=record.partner_first_name, name=record.partner_name or record.name)
        if fold(person.full_name) == fold(contract.customer.full_name):
            self.drafts.table.object_to(record, "partner_name", "Das ist der Name des Kunden selbst.")
            return
        key = record.customer, fold(person.full_name)
        if key not in self.known:
            self.known[key] = person
            self.new.append(person)
        since = min(contract.supply_start, day)
        self.drafts.add(Party(contract=contract, person=self.known[key], role=PartyRole.PARTNER, since=since))

    def save(self) -> None:
        if self.new:
            numbers = draw_numbers(PARTNER_LETTER, self.drafts.table.today.year, len(self.new))
            for person, number in zip(self.new, numbers, strict=True):
                person.number = number
            create_loaded(self.new)
        Party.objects.bulk_create(self.drafts.rows[Party], batch_size=BATCH)
