from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from stdnum import vatin
from stdnum.de import leitweg

validate_melo_id = RegexValidator(
    r"\A[A-Z]{2}[0-9]{11}[A-Z0-9]{20}\Z",
    "Eine MeLo-ID hat 33 Stellen: DE, elf Ziffern und 20 weitere Zeichen.",
)


def validate_leitweg_id(value: str) -> None:
    if not leitweg.is_valid(value):
        raise ValidationError(
            "Diese Leitweg-ID ist ungültig. Bitte Bindestriche und Prüfziffern prüfen, etwa 991-03730-19."
        )


def validate_vat_id(value: str) -> None:
    if not (value.isascii() and value[:2].isalpha() and vatin.is_valid(value)):
        raise ValidationError("Diese USt-IdNr. ist ungültig. Bitte Länderkürzel und Prüfziffer prüfen.")
