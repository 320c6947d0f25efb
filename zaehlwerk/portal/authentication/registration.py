"""Getting a login. No answer on these pages tells whether a number or an address is known."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from zaehlwerk.core.clerks import forms
from zaehlwerk.customers.models import Customer
from zaehlwerk.portal import errors, fields
from zaehlwerk.portal.authentication.forms import PASSWORD_RULES, PASSWORDS_DIFFER
from zaehlwerk.portal.pages import FormPage
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Invitation
from zaehlwerk.workflows.selfservice import access


class _Registration(FormPage):
    template_name = "portal/registration.html"
    limit = "registration"
    submit = "Link senden"

    def invite(self, customer: Customer | None, email: str) -> HttpResponseBase:
        """Mails a link, or a hint if nobody matches, so that the answer tells a stranger nothing."""
        secret = customer and access.link_secret(customer, email, self.today)
        link = secret and self.request.build_absolute_uri(reverse("take_up_invitation", args=[secret]))
        letter_link = self.request.build_absolute_uri(reverse("ask_for_code"))
        mail.send("invitation", email, link=link, letter_link=letter_link)
        return redirect("account_reset_password_done")


class NumberForm(forms.Form):
    number = forms.Identifier(
        "Kundennummer oder Vertragskonto", 30, help_text="Steht oben rechts auf jedem Schreiben."
    )


class AddressOnFileForm(NumberForm):
    email = fields.Email(help_text="Die Adresse, die Sie uns zu Ihrem Vertrag genannt haben.")


class ByAddress(_Registration):
    title = "Zugang einrichten"
    intro = "Kennen wir Ihre E-Mail-Adresse schon, senden wir Ihnen einen Link dorthin."
    form_class = AddressOnFileForm

    def perform(self, form: AddressOnFileForm) -> HttpResponseBase:
        return self.invite(access.customer_with_address(number=form.number, email=form.email), form.email)


class CodeForm(forms.Form):
    code = forms.Line("Code aus dem Brief", 30, widget=fields.filled_as("off", autocapitalize="characters"))
    email = fields.Email(help_text="Mit ihr melden Sie sich künftig an.")


class ByCode(_Registration):
    title = "Zugang mit Code einrichten"
    intro = "Wir senden Ihnen einen Link, mit dem Sie Ihr Passwort wählen."
    form_class = CodeForm

    def get_initial(self) -> dict[str, Any]:
        return {"email": getattr(self.request.user, "email", "")}

    def perform(self, form: CodeForm) -> HttpResponseBase:
        return self.invite(access.customer_with_code(form.code, self.today), form.email)


class LetterForm(NumberForm):
    postcode = fields.Postcode()


class AskForCode(_Registration):
    title, submit = "Code per Post anfordern", "Code anfordern"
    intro = "Der Brief geht an die Anschrift, an die wir auch Ihre Rechnungen richten."
    form_class = LetterForm

    def limit_key(self, form: LetterForm) -> str:
        return form.number.upper()

    def back_url(self) -> str:
        return reverse("register_with_code")

    def perform(self, form: LetterForm) -> str:
        access.ask_for_code(today=self.today, number=form.number, postcode=form.postcode)
        return (
            "Passen die Angaben zu einem Vertrag, ist der Brief in wenigen Tagen bei Ihnen. "
            "Wir senden höchstens einen in zwei Wochen."
        )


class PasswordForm(forms.Form):
    password = fields.Password("Passwort", help_text=PASSWORD_RULES)
    again = fields.Password("Passwort wiederholen")
    email = ""

    def clean_password(self) -> str:
        validate_password(self.password, User(email=self.email))
        return self.password

    def clean_again(self) -> str:
        if self.again != self.data.get("password"):
            raise ValidationError(PASSWORDS_DIFFER)
        return self.again


class TakeUp(FormPage):
    """Opening the link changes nothing, because mail programs open links too."""

    title, submit, limit = "Zugang einrichten", "Zugang einrichten", "registration"
    form_class = PasswordForm
    invitation: Invitation

    def admit(self) -> HttpResponseBase | None:
        if invitation := access.invitation_for(self.kwargs["secret"], self.today):
            self.invitation = invitation
            return None
        return errors.link_expired(
            self.request, "Haben Sie Ihren Zugang schon eingerichtet, melden Sie sich einfach an."
        )

    @cached_property
    def has_login(self) -> bool:
        return access.login_with(self.invitation.email) is not None

    def prepare(self, form: Any) -> None:
        form.email = self.invitation.email
        self.intro = f"Wählen Sie das Passwort, mit dem Sie sich als {form.email} anmelden."
        if self.has_login:
            form.fields.clear()
            self.intro = f"Für {form.email} gibt es schon einen Zugang. Wir fügen ihm die Verträge hinzu."
            self.submit = "Verträge hinzufügen"

    def limit_key(self, form: Any) -> str:
        return self.kwargs["secret"]

    def perform(self, form: PasswordForm) -> HttpResponseBase:
        customer, known = self.invitation.customer, self.invitation.customer.email.lower()
        login = access.take_up(self.invitation, form.password or None, self.today)
        if known not in ("", login.user.email):
            change = f"Zur Kundennummer {customer.number} gibt es einen neuen Zugang zum Kundenportal."
            mail.send("change", known, change=change)
        message = "Ihr Zugang ist eingerichtet."
        if self.request.user != login.user:
            message += " Bitte melden Sie sich an."
        messages.success(self.request, message)
        return redirect("account_login")
