"""Adapts django-allauth to the portal.

Its own German says "du", so every text that can appear is replaced.
"""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse

from zaehlwerk.core.models import Supplier
from zaehlwerk.selfservice import mail

_MISMATCH = "Diese Zugangsdaten stimmen nicht. Bitte prüfen Sie beide Angaben."
_WRONG_CODE = "Dieser Code stimmt nicht oder ist schon verbraucht."
# By the name of allauth's template for the message or mail.
_CHANGES = {
    "password_changed": "Ihr Passwort ist geändert.",
    "password_reset": "Ihr Passwort ist zurückgesetzt.",
    "totp_activated": "Der zweite Faktor ist eingerichtet.",
    "totp_deactivated": "Der zweite Faktor ist abgeschaltet.",
    "recovery_codes_generated": "Sie haben neue Notfallcodes.",
}
_MESSAGES = {**_CHANGES, "logged_out": "Sie sind abgemeldet."}


def _name(template: str) -> str:
    return template.rpartition("/")[2].removesuffix(".txt")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": _MISMATCH,
        "username_password_mismatch": _MISMATCH,
        "enter_current_password": "Das ist nicht Ihr bisheriges Passwort.",
        "incorrect_password": "Das Passwort stimmt nicht.",
        "incorrect_code": _WRONG_CODE,
        "too_many_login_attempts": "Zu viele Fehlversuche. Bitte versuchen Sie es in 15 Minuten wieder.",
        "rate_limited": "Das waren zu viele Anfragen. Bitte versuchen Sie es später wieder.",
    }

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        return reverse("admin:index" if request.user.is_staff else "portal:home")

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return self.get_login_redirect_url(request)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if text := kwargs.get("message") or _MESSAGES.get(_name(message_template)):
            messages.add_message(request, level, text)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        if change := _CHANGES.get(name := _name(template_prefix)):
            mail.send("change", email, change=change)
        else:
            mail.send(name, email, **context)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth counts for each Host header apart, and any port makes a new one.
        return str(credentials.get("email") or credentials.get("username", "")).upper().lower()


class SecondFactorAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": _WRONG_CODE,
        "cannot_delete_authenticator": "Für die Sachbearbeitung ist der zweite Faktor Pflicht.",
        "cannot_generate_recovery_codes": "Bitte richten Sie zuerst den zweiten Faktor ein.",
    }

    def get_totp_issuer(self) -> str:
        return str(Supplier.objects.first() or "Zählwerk")

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not (settings.CLERKS_NEED_SECOND_FACTOR and authenticator.user.is_staff)
