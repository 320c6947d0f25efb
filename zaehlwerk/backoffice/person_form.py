"""Naming a person in a job: a known customer, or a new one who is checked for twins."""

from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.backoffice.fields import CustomerNumber
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.customers import countries, twins
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.customers.names import name_words

TWIN_ADVICE = "Ist das dieselbe Person, bitte ihre Kundennummer eintragen. Sonst bestätigen."


def known_or_new(known: Customer | None, typed: Customer) -> Customer | None:
    """Returns the person that a form names. A name beside a Kundennummer must be that customer's."""
    if known and not name_words(typed.name) <= name_words(f"{known.full_name} {known.former_names}"):
        raise ValidationError(f"Die Kundennummer gehört zu {known.full_name}. Bitte Nummer oder Name leeren.")
    return known or (typed if typed.name else None)


class PersonForm(forms.Form):
    """Gives the known or unsaved customer as `person`, or None if the fields are left empty."""

    headings = {"known": "Bekannte Person", "salutation": "Oder eine neue"}

    known = forms.optional(CustomerNumber("Kundennummer", help_text="Ihre gespeicherten Angaben gelten."))
    salutation = forms.TextChoice("Anrede", [("", "–"), *Salutation.choices()], required=False)
    first_name = forms.Line("Vorname", 80, required=False)
    name = forms.Line("Name oder Firma", 120, required=False)
    born_on = forms.optional(forms.Birthday("Geburtsdatum"))
    email = forms.Line("E-Mail", 254, required=False)
    street = forms.Line("Straße", 100, required=False)
    house_number = forms.Line("Hausnummer", 20, required=False)
    postcode = forms.Line("PLZ", 10, required=False)
    city = forms.Line("Ort", 80, required=False)
    country = forms.TextChoice("Land", countries.choices(), required=False)
    confirmed = Confirmation()

    person: Customer | None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in PersonForm.base_fields])

    def clean(self) -> None:
        if self.errors:
            return
        details = {
            name: self.cleaned_data[name]
            for name in PersonForm.base_fields
            if name not in ("known", "confirmed")
        }
        typed = Customer(**details)
        self.person = known_or_new(self.known, typed)
        if self.person is None and any(details.values()):
            self.add_error("name", "Bitte den Namen angeben.")
        elif self.person is typed:
            typed.full_clean(exclude=["number"])
            ask_back(self, twins.questions_about(typed), TWIN_ADVICE)

    def required_person(self) -> Customer:
        if self.person is None:
            raise ValidationError("Bitte eine Kundennummer oder einen Namen angeben.")
        return self.person
