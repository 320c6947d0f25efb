from functools import cached_property
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.contracts.models import Contract, ContractQuerySet, Party
from zaehlwerk.documents.models import Document
from zaehlwerk.documents.models.letters import DocumentQuerySet
from zaehlwerk.portal import fields
from zaehlwerk.portal.pages import FormPage, Page
from zaehlwerk.selfservice import mail, postbox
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

    @cached_property
    def parties(self) -> QuerySet[Party]:
        """Selects this login's parts in others' contracts, as a partner or the recipient of post."""
        return Party.objects.with_insight(self.today).filter(person__accesses__login=self.login)

    @cached_property
    def visible_contracts(self) -> ContractQuerySet:
        ids = [
            *self.own_contracts.values_list("pk", flat=True),
            *self.parties.values_list("contract", flat=True),
        ]
        return Contract.objects.filter(pk__among=ids)

    def back_url(self) -> str:
        return reverse("portal:home")


class ContractPage(CustomerPage):
    """A page about one of the customer's contracts.

    Somebody else's contract is answered like one that does not exist.
    """

    contract: Contract
    tab = "overview"
    is_open_to_parties = False
    party: Party | None = None
    """Set where the contract is somebody else's."""

    def admit(self) -> HttpResponseBase | None:
        if refused := super().admit():
            return refused
        contracts = self.own_contracts.filter(pk=self.kwargs["pk"])
        if self.is_open_to_parties and not contracts.exists():
            self.party = self.parties.filter(contract=self.kwargs["pk"]).first()
            contracts = self.visible_contracts.filter(pk=self.kwargs["pk"])
        self.contract = get_object_or_404(contracts.with_parties())
        return None

    @cached_property
    def access(self) -> Access:
        return self.login.accesses.get(customer=self.party.person if self.party else self.contract.customer)

    @property
    def letters(self) -> DocumentQuerySet:
        letters = postbox.letters_of(self.contract)
        return letters.for_party(self.party.since) if self.party else letters

    @property
    def unread_letters(self) -> QuerySet[Document]:
        return postbox.unread(self.contract, self.access).filter(pk__in=self.letters.values("pk"))

    def url(self, name: str) -> str:
        return reverse(f"portal:{name}", args=[self.contract.pk])

    def back_url(self) -> str:
        return self.url(self.tab)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        tabs = [
            {"url": self.url(name), "label": label, "current": name == self.tab}
            for name, label in TABS.items()
            if not (self.party and name == "contract")
        ]
        has_others = self.visible_contracts.exclude(pk=self.contract.pk).exists()
        return super().get_context_data(
            contract=self.contract, party=self.party, tabs=tabs, has_others=has_others, **kwargs
        )


class ContractForm(ContractPage, FormPage):
    def confirm_by_mail(self, change: str) -> None:
        """Mails a change to the login, and to the address on file in case the login is in the wrong hands."""
        for address in sorted({self.login.user.email, self.contract.customer.email.lower()} - {""}):
            mail.send("change", address, change=f"Vertragskonto {self.contract}: {change}")

    def ask_for_password(self, form: Any) -> None:
        form.fields["password"] = fields.OwnPassword(self.login.user)
