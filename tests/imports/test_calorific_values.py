import pytest
from django.core.management import CommandError


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Nord;01.2024;11,5", "gilt schon 11,456"),
        ("Nord;2024-02;41,2", "kleiner oder gleich 15"),
        ("Nord;2024-13;11,5", "Datum gibt es nicht"),
    ],
)
def test_refusals(empty_office, row, message):
    empty_office.load("calorific-values", "Bezirk;Monat;Brennwert\nNord;2024-01;11,456")

    with pytest.raises(CommandError, match=message):
        empty_office.load("calorific-values", f"Bezirk;Monat;Brennwert\n{row}")
