"""A customer's own login."""

from datetime import timedelta
from typing import Any

from django.core import signing
from django.http import HttpResponseBase
from django.urls import reverse

from zaehlwerk.core.clerks import forms
from zaehlwerk.portal import errors, fields
from zaehlwerk.portal.customer.pages import CustomerPage
from zaehlwerk.portal.pages import FormPage
from zaehlwerk.selfservice import mail
from zaehlwerk.workflows.selfservice import access

LINK_VALIDITY = timedelta(hours=2)


class Settings(CustomerPage):
    title = "Ihr Zugang"
    template_name = "portal/login.html"


class _AddressPage(CustomerPage, FormPage):
    @property
    def salt(self) -> str:
        """Binds a link to this login, and voids it with a new address or password."""
        user = self.login.user
        return f"new address {user.pk} {user.email} {user.password}"

    def back_url(self) -> str:
        return reverse("portal:login")


class AddressForm(forms.Form):
    email = fields.Email("Neue E-Mail-Adresse")


class ChangeAddress(_AddressPage):
    title, submit = "E-Mail-Adresse ändern", "Link senden"
    intro = "Wir senden einen Link an die neue Adresse. Bis Sie ihn bestätigen, gilt die bisherige."
    form_class = AddressForm

    def prepare(self, form: Any) -> None:
        form.fields["password"] = fields.OwnPassword(self.login.user)

    def perform(self, form: AddressForm) -> str:
        email = form.email
        route = reverse("portal:confirm_email", args=[signing.dumps(email, salt=self.salt)])
        mail.send("new_address", email, link=self.request.build_absolute_uri(route))
        return f"Bitte öffnen Sie den Link, den wir an {email} gesendet haben."


class ConfirmAddress(_AddressPage):
    title, submit = "Neue Adresse bestätigen", "Bestätigen"

    def admit(self) -> HttpResponseBase | None:
        if refused := super().admit():
            return refused
        try:
            self.email = signing.loads(self.kwargs["token"], salt=self.salt, max_age=LINK_VALIDITY)
        except signing.BadSignature:
            return errors.link_expired(self.request, "Unter „Ihr Zugang“ können Sie einen neuen anfordern.")
        self.intro = f"Künftig melden Sie sich als {self.email} an, und unsere E-Mails gehen dorthin."
        return None

    def perform(self, form: forms.Form) -> str:
        before = self.login.user.email
        access.change_address(self.login, self.email, self.today)
        change = f"Ihre E-Mail-Adresse ist jetzt {self.login}."
        mail.send("change", before, change=change)
        return change
