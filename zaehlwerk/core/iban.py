from django.core.exceptions import ValidationError

from zaehlwerk.core.validators import validate_iban

EEA = frozenset(
    {
        "AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR", "HU", "IE", "IS", "IT",
        "LI", "LT", "LU", "LV", "MT", "NL", "NO", "PL", "PT", "RO", "SE", "SI", "SK",
    }
)  # fmt: skip
SEPA = EEA | {"AD", "AL", "CH", "GB", "GI", "MC", "MD", "ME", "MK", "RS", "SM", "VA"}


def validate_sepa_iban(value: str) -> None:
    validate_iban(value)
    if value[:2] not in SEPA:
        raise ValidationError("Dieses Konto liegt außerhalb des SEPA-Raums.")
