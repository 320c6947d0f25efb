"""Leerstand: the list, and supplying an owner."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.person_form import PersonForm
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.workflows.lifecycle import vacancies

ROWS_A_PAGE = 100


class Vacancies(Page):
    title = "Leerstand"
    permission_required = "customers.view_supplypoint"
    template_name = "backoffice/vacancies.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        ended = vacancies.before_a_gap(self.today).select_related("supply_point__owner")
        pages = Paginator(ended.order_by("-supply_end", "pk"), ROWS_A_PAGE)
        never_supplied = vacancies.never_supplied().select_related("owner")
        return super().get_context_data(
            page=pages.get_page(self.request.GET.get("seite")),
            moved_out=vacancies.MOVED_OUT,
            never_supplied=never_supplied[:ROWS_A_PAGE],
            never_supplied_count=never_supplied.count(),
            **kwargs,
        )


class SupplyOwner(AccountAction):
    slug, title, submit = "leerstand", "Leerstand: Eigentümer versorgen", "Eigentümer versorgen"
    intro = "Der Eigentümer erhält die Grundversorgung vom Ende dieses Vertrags bis zum nächsten Einzug."
    permission_required = "contracts.add_contract"
    form_class = PersonForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        if contract.supply_end is None or contract.end_reason not in vacancies.MOVED_OUT:
            return False
        return vacancies.before_a_gap(timezone.localdate()).filter(pk=contract.pk).exists()

    def get_initial(self) -> dict[str, Any]:
        owner = self.contract.supply_point.owner
        return {"known": owner.number} if owner else {}

    def process(self, form: PersonForm) -> HttpResponseBase:
        contract = vacancies.supply_owner(self.contract.pk, self.today, form.person)
        message = (
            f"{contract.customer.full_name} wird ab dem {german.day(contract.supply_start)} "
            f"unter dem Vertragskonto {contract} versorgt."
        )
        to_list = self.wish == "list"
        url = (
            reverse("backoffice:vacancies") if to_list else reverse("backoffice:account", args=[contract.pk])
        )
        return self.done(message, url)
