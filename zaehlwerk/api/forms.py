from datetime import date

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from zaehlwerk.api.models import Scope, Token


class TokenForm(forms.ModelForm[Token]):
    """Issues a token, for the admin page and the command alike."""

    scopes = forms.MultipleChoiceField(label="Rechte", choices=Scope.choices)

    class Meta:
        model = Token
        fields = ("name", "scopes", "per_minute", "valid_until")

    def clean_valid_until(self) -> date | None:
        day = self.cleaned_data["valid_until"]
        if day and day < timezone.localdate():
            raise ValidationError("Dieser Tag ist schon vorbei.")
        return day

    def issue(self) -> str:
        secret = self.instance.draw_secret()
        self.instance.save()
        return secret
