from typing import Any

from allauth.account import forms as allauth
from django import forms

LONGEST_LOGIN = 254
PASSWORDS_DIFFER = "Die beiden Passwörter stimmen nicht überein."
PASSWORD_RULES = "Mindestens acht Zeichen, nicht nur Ziffern und nichts, was viele verwenden."


class ClerkLoginForm(allauth.LoginForm):
    label, hints = "Benutzername", {"autofocus": "", "autocapitalize": "none"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        widget = forms.TextInput({"autocomplete": "username", **self.hints})
        self.fields["login"] = forms.CharField(label=self.label, max_length=LONGEST_LOGIN, widget=widget)


class CustomerLoginForm(ClerkLoginForm):
    label, hints = "E-Mail-Adresse", {"inputmode": "email", "autocapitalize": "none"}


class _NewPassword(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = PASSWORD_RULES

    def full_clean(self) -> None:
        super().full_clean()
        if "password2" in self.errors and self.data.get("password2"):
            del self.errors["password2"]
            self.add_error("password2", PASSWORDS_DIFFER)


class ChangePasswordForm(_NewPassword, allauth.ChangePasswordForm):
    pass


class ResetPasswordForm(_NewPassword, allauth.ResetPasswordKeyForm):
    pass
