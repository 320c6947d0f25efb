"""The fields that only customers fill in; the rest are the clerks'."""

from decimal import Decimal
from typing import Any

from allauth.account.adapter import get_adapter
from django import forms as django_forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from zaehlwerk.billing.quotes import MOST_KWH
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.parsing import AmbiguousNumber
from zaehlwerk.core.validators import validate_postcode
from zaehlwerk.selfservice import photos

LONGEST_PASSWORD = 256


def filled_as(purpose: str, **attributes: str) -> django_forms.TextInput:
    """Tells the browser what it may fill in (WCAG 1.3.5)."""
    return django_forms.TextInput({"autocomplete": purpose, **attributes})


class Email(django_forms.EmailField, forms.Typed[str]):
    def __init__(self, label: str = "E-Mail-Adresse", **options: Any) -> None:
        widget = django_forms.EmailInput({"autocomplete": "email"})
        super().__init__(label=label, max_length=254, widget=widget, **options)


class Postcode(forms.Identifier):
    default_validators = [validate_postcode]

    def __init__(self, label: str = "PLZ", **options: Any) -> None:
        super().__init__(label, 5, widget=filled_as("postal-code", inputmode="numeric"), **options)


class MeterValue(forms.MeterState):
    def settle(self, ambiguous: AmbiguousNumber) -> Decimal:
        # Customers are asked for the state without decimals, and the pages print 3.500 for 3500.
        return super().settle(ambiguous) or ambiguous.as_thousands


class Kwh(forms.Count):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, MOST_KWH, **options)


class Password(django_forms.CharField, forms.Typed[str]):
    def __init__(self, label: str, purpose: str = "new-password", **options: Any) -> None:
        widget = django_forms.PasswordInput({"autocomplete": purpose})
        super().__init__(label=label, max_length=LONGEST_PASSWORD, strip=False, widget=widget, **options)


class OwnPassword(Password):
    """Wrong tries count towards the same lock-out as those at the login."""

    def __init__(self, user: User) -> None:
        super().__init__(
            "Ihr Passwort", "current-password", help_text="Zu Ihrer Sicherheit fragen wir noch einmal."
        )
        self.user = user

    def validate(self, value: Any) -> None:
        super().validate(value)
        if not get_adapter().reauthenticate(self.user, value):
            raise ValidationError("Das Passwort stimmt nicht.")


class Photo(django_forms.FileField, forms.Typed[bytes]):
    """Gives the bytes of a JPEG."""

    def __init__(self, label: str, **options: Any) -> None:
        widget = django_forms.FileInput({"accept": "image/jpeg,image/png,image/webp"})
        super().__init__(label=label, widget=widget, help_text="JPEG, PNG oder WebP, bis 10 MB.", **options)

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        file = super().clean(data, initial)
        try:
            return photos.as_jpeg(file) if file else None
        except Refusal as refusal:
            raise ValidationError(str(refusal)) from None


class AddressForm(forms.Form):
    street = forms.Line("Straße", 100, widget=filled_as("address-line1"))
    house_number = forms.Line("Hausnummer", 20)
    postcode = Postcode()
    city = forms.Line("Ort", 80, widget=filled_as("address-level2"))

    def address(self) -> dict[str, str]:
        return {
            "street": self.street,
            "house_number": self.house_number,
            "postcode": self.postcode,
            "city": self.city,
        }
