import re
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator, RegexValidator
from django.utils import timezone
from stdnum import iban
from stdnum.eu import at_02

from zaehlwerk.core import german
from zaehlwerk.core.period import EARLIEST, LATEST

TOO_SMALL = "Der Wert muss mindestens {limit} sein."
TOO_LARGE = "Der Wert darf höchstens {limit} sein."

EARLIEST_BIRTHDAY = date(1900, 1, 1)

validate_postcode = RegexValidator(r"\A[0-9]{5}\Z", "Eine Postleitzahl hat fünf Ziffern.")
validate_market_code = RegexValidator(r"\A[0-9]{13}\Z", "Eine Codenummer hat 13 Ziffern.")
validate_single_line = RegexValidator(
    r"[\x00-\x1f\x7f]", "Zeilenumbrüche und Steuerzeichen sind hier nicht erlaubt.", inverse_match=True
)
# These numbers travel in payment references, which know few characters.
validate_reference = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9./_-]*\Z", "Erlaubt sind Buchstaben ohne Umlaute, Ziffern und . / _ -"
)


def malo_check_digit(first_ten: str) -> str:
    """Returns a MaLo-ID's check digit. Unlike with Luhn, the doubled digits are added as they are."""
    digits = [int(digit) for digit in first_ten]
    return str(-(sum(digits[0::2]) + 2 * sum(digits[1::2])) % 10)


def validate_malo_id(value: str) -> None:
    if not re.fullmatch(r"[1-9][0-9]{10}", value):
        raise ValidationError("Eine MaLo-ID hat elf Ziffern und beginnt nicht mit 0.")
    if value[-1] != malo_check_digit(value[:10]):
        raise ValidationError("Die Prüfziffer der MaLo-ID stimmt nicht. Bitte auf Zahlendreher prüfen.")


# A field with one of these holds an ID, so its form field drops the spaces that people type.
IDENTIFIER_VALIDATORS = (validate_postcode, validate_market_code, validate_reference, validate_malo_id)


def validate_iban(value: str) -> None:
    if not iban.is_valid(value, check_country=False):
        raise ValidationError("Diese IBAN ist ungültig. Bitte Länge und Prüfziffern prüfen.")


def validate_creditor_id(value: str) -> None:
    if not at_02.is_valid(value):
        raise ValidationError("Diese Gläubiger-ID ist ungültig. Bitte die Prüfziffern prüfen.")


def validate_day(value: date) -> None:
    if not EARLIEST <= value <= LATEST:
        raise ValidationError(f"Das Jahr muss zwischen {EARLIEST.year} und {LATEST.year} liegen.")


def validate_birthday(value: date) -> None:
    if not EARLIEST_BIRTHDAY <= value <= timezone.localdate():
        raise ValidationError(f"Ein Geburtsdatum liegt zwischen {EARLIEST_BIRTHDAY.year} und heute.")


def at_least(limit: Decimal) -> MinValueValidator:
    """Returns a validator whose message writes the limit with a decimal comma."""
    return MinValueValidator(limit, TOO_SMALL.format(limit=german.number(limit)))
