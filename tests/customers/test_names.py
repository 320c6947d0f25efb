import unicodedata

import pytest

from zaehlwerk.customers.models import Customer
from zaehlwerk.customers.names import is_name_of


@pytest.mark.parametrize(
    ("first_name", "name", "typed"),
    [
        ("Erika", "Ährenfeld", "Erika Aehrenfeld"),
        ("Erika", "Aehrenfeld", "ÄHRENFELD, ERIKA"),
        ("Erika", "Ährenfeld", unicodedata.normalize("NFD", "Erika Ährenfeld")),
        ("Jörg", "Weiß", "Herr Dr. Joerg WEISS"),
        ("Erika", "Müller-Lüdenscheidt", "E. Muller Luedenscheidt"),
        ("Erika Maria", "Beispiel", "Erika Beispiel"),
        ("Erika", "Beispiel", "Erika Maria Beispiel"),
        ("", "Beispiel", "Erika Beispiel"),
        ("Ayşe", "Yıldız", "Ayse Yildiz"),
        ("Seán", "O’Brien", "Sean O'Brien"),
        ("Anna", "Herr", "Anna Herr"),
        ("", "Bäckerei Korn GmbH & Co. KG", "Baeckerei Korn"),
        ("", "Turnverein Auental e. V.", "Turnverein Auental eV"),
    ],
)
def test_the_same_name(first_name, name, typed):
    assert is_name_of(typed, Customer(first_name=first_name, name=name))


@pytest.mark.parametrize(
    ("first_name", "name", "typed"),
    [
        ("Erika", "Beispiel", "Müller Schmidt Schneider Beispiel Fischer Weber"),
        ("", "Beispiel", "Müller-Schmidt-Beispiel"),
        ("Erika", "Beispiel", "Otto Beispiel"),
        ("Erika", "Beispiel", "Erika"),
        ("Erika", "Beispiel", "Erika Beispielmann"),
        ("Erika", "Müller-Lüdenscheidt", "Erika Müller"),
        ("", "Korn GmbH", "GmbH"),
        ("", "-", "-"),
    ],
)
def test_another_name(first_name, name, typed):
    assert not is_name_of(typed, Customer(first_name=first_name, name=name))
