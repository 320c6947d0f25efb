from functools import cached_property
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.contracts.models import Contract
from zaehlwerk.portal import fields
from zaehlwerk.portal.pages import FormPage, Page
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Access, Login

TABS = {
    "overview": "Übersicht",
    "consumption": "Zähler",
    "postbox": "Postbox",
    "account": "Konto",
    "contract": "Vertrag",
}


class CustomerPage(Page):
    login: Login
    limit = "self_service"

    def admit(self) -> HttpResponseBase | None:
        user = self.request.user
        if not user.is_authenticated:
            return redirect_to_login(self.request.get_full_path())
        if (login := Login.objects.filter(user=user.pk).select_related("user").first()) is None:
            return redirect("admin:index")
        self.login = login
        return None

    def back_url(self) -> str:
        return reverse("portal:home")


class ContractPage(CustomerPage):
    """A page about one of the customer's contracts.

    Somebody else's contract is answered like one that does not exist.
    """

    contract: Contract
    tab = "overview"

    def admit(self) -> HttpResponseBase | None:
        if refused := super().admit():
            return refused
        self.contract = get_object_or_404(self.own_contracts.with_parties(), pk=self.kwargs["pk"])
        return None

    @cached_property
    def access(self) -> Access:
        return self.login.accesses.get(customer=self.contract.customer)

    def url(self, name: str) -> str:
        return reverse(f"portal:{name}", args=[self.contract.pk])

    def back_url(self) -> str:
        return self.url(self.tab)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        tabs = [
            {"url": self.url(name), "label": label, "current": name == self.tab}
            for name, label in TABS.items()
        ]
        has_others = self.own_contracts.exclude(pk=self.contract.pk).exists()
        return super().get_context_data(contract=self.contract, tabs=tabs, has_others=has_others, **kwargs)


class ContractForm(ContractPage, FormPage):
    def confirm_by_mail(self, change: str) -> None:
        """Mails a change to the login, and to the address on file in case the login is in the wrong hands."""
        for address in sorted({self.login.user.email, self.contract.customer.email.lower()} - {""}):
            mail.send("change", address, change=f"Vertragskonto {self.contract}: {change}")

    def ask_for_password(self, form: Any) -> None:
        form.fields["password"] = fields.OwnPassword(self.login.user)
