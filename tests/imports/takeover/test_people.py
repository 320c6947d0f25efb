"""The contracts table's columns about people and flats."""

from io import BytesIO

import openpyxl
import pytest
from django.core.management import CommandError

from tests.office import on
from zaehlwerk.contracts.models import Contract, Party
from zaehlwerk.customers.models import Customer

ABROAD = {"Rechnung Straße": "Ring", "Rechnung PLZ": "1010", "Rechnung Ort": "Wien"}
OTTO = {"Vorname 2": "Otto", "Name 2": "Zweiter"}


@pytest.mark.parametrize(
    ("country", "stored"),
    [
        ("Österreich", ("AT", "1010")),
        ("at", ("AT", "1010")),
        ("A", ("AT", "1010")),
        ("Deutschland", ("", "01010")),
        ("", ("", "01010")),
    ],
)
def test_only_a_german_postcode_gets_its_zero_back(office, country, stored):
    office.contract("A", **ABROAD, **{"Rechnung Land": country})

    assert Customer.objects.values_list("country", "postcode").get() == stored


def test_a_couple_with_two_contracts_is_two_people_however_often_it_is_loaded(office):
    more = {"Kundennummer": "K-1", "Geburtsdatum": "03.04.1931", "Wohnung": "2. OG", **OTTO}
    rows = [office.row(number, **more) for number in "ABC"]

    for file in (rows[:2], rows, rows):
        office.load("contracts", file)

    assert (Customer.objects.count(), Party.objects.count()) == (2, 3)
    contract = Contract.objects.get(number="C")
    assert contract.names_on(on("2026-02-10")) == "Erika Beispiel und Otto Zweiter"
    assert (contract.customer.born_on, contract.supply_point.flat) == (on("1931-04-03"), "2. OG")


def test_a_corrected_file_replaces_the_partner(office):
    row = office.row("A", **OTTO)
    office.load("contracts", [row])

    office.load("contracts", [row | {"Vorname 2": "Udo"}])

    assert sorted(Customer.objects.values_list("first_name", flat=True)) == ["Erika", "Udo"]
    assert Party.objects.get().person.first_name == "Udo"


def test_the_export_has_the_same_columns(office, clerk):
    columns = {**ABROAD, **OTTO, "Rechnung Land": "AT", "Wohnung": "EG"}
    office.contract("A", **columns)

    workbook = openpyxl.load_workbook(BytesIO(clerk.get("backoffice:export", "contracts").getvalue()))

    assert columns.items() <= dict(zip(*workbook.active.values, strict=True)).items()


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Geburtsdatum": "03.04.31"}, "vierstelligem Jahr"),
        ({"Geburtsdatum": "03.04.2091"}, "Ein Geburtsdatum liegt zwischen"),
        ({**ABROAD, "Rechnung Land": "Atlantis"}, "Land mit deutschem Namen"),
        ({"Rechnung Land": "AT"}, "gehört zu einer Rechnungsanschrift"),
        ({**ABROAD, "Rechnung PLZ": "SW1A 1AA"}, "Postleitzahl"),
        ({"Vorname 2": "Erika"}, "Name des Kunden selbst"),
        ({"Name 2": "x" * 121}, "120 Zeichen"),
    ],
)
def test_a_bad_value_is_named(office, columns, message):
    with pytest.raises(CommandError, match=message):
        office.load("contracts", [office.row("A", **columns)])
