from decimal import Decimal

from zaehlwerk.core import german


def test_showing_a_number_never_rounds_it():
    assert german.number(Decimal("1234567.12340")) == "1.234.567,1234"
    assert german.number(Decimal("1E+3")) == "1.000"
    assert german.number(Decimal("0.943"), 4) == "0,9430"
    assert german.euro(Decimal("-1234.5")) == "-1.234,50\N{NO-BREAK SPACE}€"
