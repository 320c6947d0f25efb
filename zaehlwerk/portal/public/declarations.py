"""The two buttons that stand on every page (§§ 312k and 356a BGB)."""

from datetime import datetime
from functools import cached_property
from typing import Any

from allauth.core import ratelimit
from django import forms as django_forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import attachment
from zaehlwerk.portal import fields
from zaehlwerk.portal.pages import FormPage, Page
from zaehlwerk.selfservice.models import Declaration, DeclarationKind
from zaehlwerk.workflows.selfservice import declarations


class WithdrawalForm(forms.Form):
    name = forms.Line("Vor- und Nachname oder Firma", widget=fields.filled_as("name"))
    number = forms.Line(
        "Vertragskonto oder Nummer des Auftrags",
        60,
        help_text="Haben Sie beides nicht zur Hand, nennen Sie die Anschrift, an die wir liefern sollen.",
    )
    email = fields.Email(help_text="Dorthin senden wir sofort die Eingangsbestätigung.")

    def declaration(self, received_at: datetime) -> Declaration:
        return Declaration(
            kind=DeclarationKind.WITHDRAWAL,
            received_at=received_at,
            name=self.name,
            number=self.number,
            email=self.email,
        )


class TerminationForm(WithdrawalForm):
    field_order = ["kind", "grounds", "wished_end", "name", "number", "street", "postcode"]
    headings = {"kind": "Ihre Kündigung", "name": "Ihr Vertrag"}

    kind = forms.Choice(
        "Art der Kündigung",
        (DeclarationKind.ORDINARY, DeclarationKind.CHANGE, DeclarationKind.CAUSE),
        widget=django_forms.RadioSelect,
        initial=DeclarationKind.ORDINARY,
    )
    grounds = forms.Line(
        "Grund", 300, required=False, help_text="Nur für eine außerordentliche Kündigung, etwa bei Umzug."
    )
    wished_end = forms.optional(
        forms.Day("Letzter Liefertag", help_text="Ohne Datum gilt der frühestmögliche.")
    )
    number = forms.Line(
        "Vertragskonto", 60, required=False, help_text="Steht oben rechts auf jedem Schreiben."
    )
    street = forms.Line(
        "Straße und Hausnummer der Verbrauchsstelle", 120, widget=fields.filled_as("street-address")
    )
    postcode = fields.Postcode()

    def clean_grounds(self) -> str:
        if self.cleaned_data.get("kind") is DeclarationKind.CAUSE and not self.grounds:
            raise django_forms.ValidationError("Bitte nennen Sie den Grund der außerordentlichen Kündigung.")
        return self.grounds

    def declaration(self, received_at: datetime) -> Declaration:
        declaration = super().declaration(received_at)
        declaration.kind = self.kind
        declaration.grounds = self.grounds
        declaration.wished_end = self.wished_end
        declaration.street = self.street
        declaration.postcode = self.postcode
        return declaration


class _Declare(FormPage):
    limit = "declaration"

    def get_initial(self) -> dict[str, Any]:
        running = list(self.own_contracts.supplied_from(self.today))
        named = [each for each in running if each.number == self.request.GET.get("vertrag")] or running
        if len(named) != 1:
            return {}
        contract, point = named[0], named[0].supply_point
        return {
            "name": contract.customer.full_name,
            "number": contract.number,
            "street": f"{point.street} {point.house_number}",
            "postcode": point.postcode,
            "email": getattr(self.request.user, "email", ""),
        }

    def perform(self, form: WithdrawalForm) -> HttpResponseBase:
        declaration = form.declaration(timezone.now())
        declarations.receive(declaration, list(self.own_contracts))
        return redirect("portal:receipt", declaration.key)


class Terminate(_Declare):
    title, submit = "Vertrag kündigen", "jetzt kündigen"
    intro = "Das geht ohne Anmeldung und kostet nichts. Den Eingang bestätigen wir sofort."
    form_class = TerminationForm


class Withdraw(_Declare):
    title, submit = "Vertrag widerrufen", "Widerruf bestätigen"
    intro = (
        "Innerhalb der Widerrufsfrist von 14 Tagen brauchen Sie keinen Grund. Es genügt, "
        "dass Sie rechtzeitig absenden."
    )
    form_class = WithdrawalForm


@method_decorator(never_cache, name="dispatch")
class Receipt(Page):
    template_name = "portal/receipt.html"

    @cached_property
    def declaration(self) -> Declaration:
        return get_object_or_404(Declaration, key=self.kwargs["key"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        declaration, self.title = self.declaration, self.declaration.receipt_title
        is_own = declaration.closed_on and self.own_contracts.filter(declarations=declaration).exists()
        ends_on = (
            is_own
            and declaration.contract
            and not declaration.is_withdrawal
            and declaration.contract.supply_end
        )
        return super().get_context_data(declaration=declaration, ends_on=ends_on, **kwargs)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if refused := ratelimit.consume_or_429(request, action="receipt_pdf"):
            return refused
        name = f"Eingangsbestätigung_{self.declaration.received_on}.pdf"
        return attachment(declarations.receipt_pdf(self.declaration), name, "application/pdf")
