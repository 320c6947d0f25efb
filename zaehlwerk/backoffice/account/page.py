from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.account.actions import GROUPS
from zaehlwerk.billing.models import ItemState
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.ledger.statement import open_list
from zaehlwerk.metering.models import Reading

LATEST = 12


class ContractPage(Page):
    """A page about one contract, with the jobs that its user may do there."""

    groups: dict[str, list[type[AccountAction]]]

    @cached_property
    def contract(self) -> Contract:
        contracts = (
            Contract.objects.with_parties().select_related("payout_account").prefetch_related("mandates")
        )
        return get_object_or_404(contracts, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        offered = {
            group: [
                {"route": f"backoffice:account_{action.slug}", "title": action.title}
                for action in actions
                if self.request.user.has_perm(str(action.permission_required))
                and action.offered_for(self.contract)
            ]
            for group, actions in self.groups.items()
        }
        actions = {group: actions for group, actions in offered.items() if actions}
        return super().get_context_data(contract=self.contract, today=self.today, actions=actions, **kwargs)


class AccountPage(ContractPage):
    template_name = "backoffice/account.html"
    permission_required = "contracts.view_contract"
    groups = GROUPS

    def get_title(self) -> str:
        return f"Vertragskonto {self.contract}: {self.contract.customer.full_name}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract = self.contract
        mandate = max(contract.mandates.all(), key=lambda each: each.pk, default=None)
        readings = Reading.objects.filter(register__meter__supply_point=contract.supply_point_id)
        return super().get_context_data(
            stage=contract.dunning_stage and Stage(contract.dunning_stage).label,
            termination=None if contract.supply_end else next_termination(contract.commitment, self.today),
            **open_list(contract, self.today),
            events=contract.events.select_related("user").order_by("-pk")[:LATEST],
            entries=contract.entries.order_by("-date", "-pk")[:LATEST],
            plan=contract.plans.filter(replaced_from=None).first(),
            mandate=mandate,
            impediment=mandate and mandate.impediment(self.today),
            concerns=contract.concerns.filter(closed_on=None),
            corrections=contract.corrections.filter(state=ItemState.TRIED),
            changes=contract.bindings.select_related("campaign").order_by("-starts_on")[:3],
            tariff_change=contract.tariff_changes.filter(is_applied=False).first(),
            clarifications=contract.clarifications.open(),
            bills=contract.bills.order_by("-pk")[:LATEST],
            letters=contract.documents.defer("content").order_by("-pk")[:LATEST],
            readings=readings.select_related("register__meter").order_by("-date", "-pk")[:LATEST],
        )
