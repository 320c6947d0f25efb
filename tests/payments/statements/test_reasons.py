import pytest

from zaehlwerk.payments.statements.reasons import return_reason


@pytest.mark.parametrize(
    ("key", "text", "code"),
    [
        ("914", "RUECKLASTSCHRIFT Sonstige Gruende", "MS03"),
        ("914", "RUECKLASTSCHRIFT MS02 Sonstige Gruende", "MS02"),
        ("914", "/RTRN/MS02/Abschlag", "MS02"),
        ("914", "Abschlag Januar RUECKGABEMS02", "MS02"),
        ("914", "Grund vom Kunden nicht spezifiziert", "MS02"),
        ("914", "Grund: DNOR", "DNOR"),
        ("914", "Vertragskonto AC01-4711", "MS03"),
        ("917", "RR04", "RR04"),
        ("917", "", "RR01"),
        ("902", "Haus AM04", "AC04"),
    ],
)
def test_the_text_decides_where_a_key_stands_for_several_codes(key, text, code):
    assert return_reason(key, text) == code
