from typing import Any

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import ConcernKind
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.portal.customer.pages import ContractPage, CustomerPage
from zaehlwerk.workflows.selfservice import readings
from zaehlwerk.workflows.selfservice.outlook import Forecaster

# The others are the supplier's notes to itself.
_ASKED_FOR = [
    kind for kind in ConcernKind if kind not in (ConcernKind.VISIT, ConcernKind.VOUCHER, ConcernKind.ESTATE)
]


class Home(CustomerPage):
    title = "Ihre Verträge"
    template_name = "portal/home.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        contracts = self.visible_contracts.select_related("customer", "supply_point", "tariff").order_by(
            F("supply_end").desc(nulls_first=True), "number"
        )
        if len(contracts) == 1:
            return redirect("portal:overview", contracts[0].pk)
        items = OpenItems([each.pk for each in contracts], self.today)
        return super().get(
            request,
            contracts=[(each, items.balance(each.pk)) for each in contracts],
            is_party=self.parties.exists(),
        )


class Overview(ContractPage):
    title = "Übersicht"
    template_name = "portal/overview.html"
    is_open_to_parties = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract, today = self.contract, self.today
        items, forecaster = OpenItems([contract.pk], today), Forecaster(contract, today)
        claims = items.claims(contract.pk)
        return super().get_context_data(
            balance=items.balance(contract.pk),
            overdue=sum(claim.amount for claim in claims if claim.is_overdue(today)),
            next_due=load_upcoming([contract], today, items).next_payment(contract),
            debit=debit_notices([contract], today).get(contract.pk),
            pays_installments=contract.interval_months != cycle.MONTHLY and not contract.is_finished,
            outlook=forecaster.outlook,
            can_read=readings.days_to_read(contract, today),
            unread=self.unread_letters.count(),
            concerns=contract.concerns.filter(closed_on=None, kind__in=_ASKED_FOR),
            **kwargs,
        )
