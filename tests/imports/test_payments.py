import pytest
from django.core.management import CommandError

HEADER = "Vertragskonto;Datum;Betrag\n"


def test_identical_rows_are_separate_payments_and_a_longer_file_adds_only_the_rest(office):
    office.contract("A")

    office.load("payments", HEADER + "A;15.01.2025;80,00\n" * 2)
    assert office.account("A")["balance"] == "-160.00"
    office.load("payments", HEADER + "A;2025-01-15;80\n" * 3)
    assert office.account("A")["balance"] == "-240.00"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("815;15.01.2025;80", "führende Null"),
        ("0815;15.01.2025;0", "größer als 0"),
        ("0815;15.01.2025;80,005", "2 Dezimalstellen"),
        ("0815;11.02.2026;80", "nach dem Buchungstag"),
    ],
)
def test_refusals(office, row, message):
    office.contract("0815")

    with pytest.raises(CommandError, match=message):
        office.load("payments", HEADER + row)
