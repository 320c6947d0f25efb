from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from zaehlwerk.core.clerks import forms


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("3.000", 3000), ("3.500", 3500), ("26 830", 26830), ("26\u202f830", 26830), ("2500 kWh", 2500),
     ("2.500kwh", 2500), ("1.250.000", 1250000), ("2500,0", 2500)],
)  # fmt: skip
def test_a_quantity(typed, meant):
    assert forms.Count("Verbrauch in kWh", 10**7).clean(typed) == meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("140 €", "140"), ("140,-", "140"), ("140,– €", "140"), ("EUR 140", "140"), ("1.400", "1400"),
     ("1.400,5", "1400.5"), ("14.50", "14.5"), (",50", "0.5")],
)  # fmt: skip
def test_an_amount(typed, meant):
    assert forms.Euros("Betrag").clean(typed) == Decimal(meant)


@pytest.mark.parametrize("typed", ["1.1.27", "01.01.2027", "1. 1. 2027", "2027-01-01", "0027-01-01"])
def test_a_day(typed):
    assert forms.Day("Tag").clean(typed) == date(2027, 1, 1)


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        (forms.Euros("Betrag"), "30 ct", "Einheit „ct“ passt nicht"),
        (forms.Euros("Betrag"), "1e3", "Bitte eine Zahl"),
        (forms.Euros("Betrag"), "NaN", "Bitte eine Zahl"),
        (forms.Euros("Betrag"), "1" * 5000, "zu lang"),
        (forms.Count("kWh", 10**7), "3,000", "ganze Zahl"),
        (forms.Number("Preis"), "1.559", "Bitte 1559 oder 1,559 schreiben"),
        (forms.Day("Tag"), "31.2.27", "gibt es nicht"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(field, typed, message):
    with pytest.raises(ValidationError, match=message):
        field.clean(typed)
