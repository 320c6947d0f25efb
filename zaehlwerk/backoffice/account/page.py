from functools import cached_property
from typing import Any

from django.db.models import F, QuerySet
from django.shortcuts import get_object_or_404

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.account.actions import COMMON, GROUPS
from zaehlwerk.backoffice.account.consumption import consumption
from zaehlwerk.backoffice.account.timeline import timeline
from zaehlwerk.billing.models import ItemState
from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.ledger.models import Clearing
from zaehlwerk.ledger.statement import open_list
from zaehlwerk.metering.models import Reading

LATEST = 12
# Of the timeline, at first and when more is asked for.
MOMENTS, MOST_MOMENTS = 15, 500


class ContractPage(Page):
    """A page about one contract, with the jobs that its user may do there."""

    groups: dict[str, list[type[AccountAction]]]

    @cached_property
    def contract(self) -> Contract:
        contracts = (
            Contract.objects.with_parties()
            .select_related("payout_account", "takeover")
            .prefetch_related("mandates")
        )
        return get_object_or_404(contracts, pk=self.kwargs["pk"])

    def offered(self, actions: list[type[AccountAction]]) -> list[dict[str, str]]:
        return [
            {"route": f"backoffice:account_{action.slug}", "title": action.title}
            for action in actions
            if self.request.user.has_perm(str(action.permission_required))
            and action.offered_for(self.contract)
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        actions = {group: offered for group, jobs in self.groups.items() if (offered := self.offered(jobs))}
        return super().get_context_data(
            contract=self.contract,
            today=self.today,
            actions=actions,
            blocks=self.contract.blocks.holding_on(self.today),
            **kwargs,
        )


class AccountPage(ContractPage):
    template_name = "backoffice/account.html"
    permission_required = "contracts.view_contract"
    groups = GROUPS

    def get_title(self) -> str:
        return f"Vertragskonto {self.contract}: {self.contract.customer.full_name}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract = self.contract
        mandate = max(contract.mandates.all(), key=lambda each: each.pk, default=None)
        plans = contract.plans.exclude(replaced_from__lte=self.today).exclude(
            replaced_from__lte=F("first_due")
        )
        plans_in_order = list(plans.order_by("first_due"))
        upcoming = load_upcoming([contract], self.today)
        bills, old_bills = list(contract.bills.order_by("-pk")), list(contract.old_bills.order_by("-end"))
        clearings = Clearing.objects.filter(debt__contract=contract).select_related("debt", "credit")
        return super().get_context_data(
            stage=contract.dunning_stage and Stage(contract.dunning_stage).label,
            termination=None if contract.supply_end else next_termination(contract.commitment, self.today),
            **open_list(contract, self.today, upcoming.items),
            clearings=clearings.order_by("-pk")[: LATEST // 2],
            common=self.offered(COMMON),
            parties=[each for each in contract.party_list if (each.until or self.today) >= self.today],
            meters=contract.supply_point.meters.filter(removed_on=None),
            plans=plans_in_order,
            plan=next((each for each in plans_in_order if each.replaced_from is None), None),
            next_payment=upcoming.next_payment(contract),
            payments=[each for each in upcoming.payments(contract) if each.day >= self.today][: LATEST // 2],
            mandate=mandate,
            impediment=mandate and mandate.impediment(self.today),
            concerns=contract.concerns.filter(closed_on=None),
            corrections=contract.corrections.filter(state=ItemState.TRIED),
            changes=contract.bindings.select_related("campaign").order_by("-starts_on")[:3],
            tariff_change=contract.tariff_changes.filter(is_applied=False).first(),
            clarifications=contract.clarifications.open(),
            pinned=contract.notes.filter(pinned=True).select_related("user"),
            bills=bills[:LATEST],
            old_bills=old_bills[:LATEST],
            chart=consumption(contract, bills, old_bills),
            **self._history(),
        )

    def _history(self) -> dict[str, Any]:
        contract, shown = self.contract, MOST_MOMENTS if "verlauf" in self.request.GET else MOMENTS
        at_the_meter = Reading.objects.filter(register__meter__supply_point=contract.supply_point_id)
        sources: list[QuerySet[Any]] = [
            contract.notes.select_related("user"),
            contract.events.select_related("user"),
            contract.documents.defer("content"),
            contract.filed.select_related("user"),
            contract.entries.all(),
            at_the_meter.select_related("register__meter"),
        ]
        notes, events, letters, filed, entries, readings = (
            list(rows.order_by("-date", "-pk")[: shown + 1]) for rows in sources
        )
        moments = timeline([*notes, *events, *letters, *filed, *entries, *readings])
        return {
            "letters": letters[:LATEST],
            "filed": filed,
            "readings": readings[:LATEST],
            "timeline": moments[:shown],
            "timeline_is_cut": len(moments) > shown == MOMENTS,
        }
