"""A person's page: their own contracts, those they have a part in, and their flats."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.backoffice.account.privacy import ErasurePage
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.downloads import attachment
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.core.grouping import grouped
from zaehlwerk.customers import twins
from zaehlwerk.customers.models import Customer
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.workflows.privacy import disclosure

ROWS_A_PAGE = 200


class CustomerPage(Page):
    permission_required = "customers.view_customer"
    template_name = "backoffice/customer.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        customer = get_object_or_404(Customer, pk=kwargs["pk"])
        if customer.merged_into_id:
            return redirect("backoffice:customer", customer.merged_into_id)
        self.title = str(customer)
        parties = grouped(customer.parties.all(), lambda party: party.contract_id)
        owned = list(customer.owned_points.values_list("pk", flat=True))
        running_there = Contract.objects.filter(supply_point__among=owned).supplied_from(self.today)
        ids = {
            *customer.contracts.values_list("pk", flat=True),
            *parties,
            *running_there.values_list("pk", flat=True),
        }
        contracts = (
            Contract.objects.filter(pk__among=ids)
            .select_related("customer", "supply_point", "tariff")
            .order_by(
                *(f"supply_point__{name}" for name in ("street", "house_number", "flat")), "-supply_start"
            )
        )
        page = Paginator(contracts, ROWS_A_PAGE).get_page(request.GET.get("seite"))
        items = OpenItems([each.pk for each in page], self.today)
        return super().get(
            request,
            customer=customer,
            twins=twins.likely_twins(customer) if not hasattr(customer, "erasure") else [],
            page=page,
            rows=[(each, parties.get(each.pk, []), items.balance(each.pk)) for each in page],
            empty_points=customer.owned_points.exclude(contracts__in=running_there),
            own_contract=customer.contracts.order_by("supply_start").last(),
        )


class DisclosePerson(Page):
    """For somebody who has no contract of their own, and so no account that a letter could go from."""

    permission_required = "customers.change_customer"
    template_name = "backoffice/disclosure.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        customer = get_object_or_404(Customer, pk=kwargs["pk"])
        if "json" in request.GET:
            return attachment(disclosure.as_json(customer), f"Daten_{customer.pk}.json", "application/json")
        self.title = f"Datenauskunft für {customer}"
        return super().get(request, sections=disclosure.sections(customer))


class ErasePerson(ErasurePage):
    def get_customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"{self.title}: {self.get_customer()}"

    def back_url(self) -> str:
        return reverse("backoffice:customer", args=[self.kwargs["pk"]])
