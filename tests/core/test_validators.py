import pytest
from django.core.exceptions import ValidationError

from tests.office import IBAN, on
from zaehlwerk.core import validators


@pytest.mark.parametrize("malo_id", ["41373559241", "50000000013", "20000000040"])
def test_the_check_digit_of_a_malo_id_is_not_luhn(malo_id):
    assert validators.malo_check_digit(malo_id[:10]) == malo_id[10]


@pytest.mark.parametrize(
    ("validate", "good", "bad", "message"),
    [
        (validators.validate_malo_id, "41373559241", "14373559241", "Prüfziffer"),
        (validators.validate_malo_id, "41373559241", "4137355924", "elf Ziffern"),
        (validators.validate_malo_id, "41373559241", "01373559245", "nicht mit 0"),
        (validators.validate_malo_id, "41373559241", "41373559241\n", "elf Ziffern"),
        (validators.validate_iban, IBAN, IBAN[:-1] + "2", "IBAN"),
        (validators.validate_creditor_id, "DE98ZZZ09999999999", "DE97ZZZ09999999999", "Gläubiger-ID"),
        (validators.validate_postcode, "01067", "1067", "fünf Ziffern"),
        (validators.validate_market_code, "9900000000003", "990000000000", "13 Ziffern"),
        (validators.validate_reference, "V-2025/1", "V 1", "Erlaubt sind"),
        (validators.validate_single_line, "Weiß & Söhne", "Weiß\nSöhne", "Zeilenumbrüche"),
        (validators.validate_day, on("2099-12-31"), on("2100-01-01"), "Jahr"),
    ],
)
def test_a_refusal_says_why(validate, good, bad, message):
    validate(good)
    with pytest.raises(ValidationError, match=message):
        validate(bad)
