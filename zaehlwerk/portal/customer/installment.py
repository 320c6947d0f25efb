from decimal import Decimal
from functools import cached_property
from typing import Any

from zaehlwerk.billing.plans import change_installment
from zaehlwerk.contracts import cycle
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.portal.customer.pages import ContractForm
from zaehlwerk.workflows.selfservice import requests
from zaehlwerk.workflows.selfservice.outlook import Corridor, Forecaster


class InstallmentForm(forms.Form):
    amount = forms.Euros("Neuer Abschlag", min_value=1)
    reason = forms.Line(
        "Begründung", 300, required=False, help_text="Nur nötig, wenn der Betrag außerhalb der Spanne liegt."
    )


class ChangeInstallment(ContractForm):
    title, submit = "Abschlag ändern", "Abschlag ändern"
    template_name = "portal/installment.html"
    form_class = InstallmentForm

    @cached_property
    def forecaster(self) -> Forecaster:
        return Forecaster(self.contract, self.today)

    @cached_property
    def current(self) -> Decimal:
        contract = self.contract
        plan = contract.plans.filter(replaced_from=None).first()
        if (
            not plan
            or contract.interval_months == cycle.MONTHLY
            or (contract.supply_end or self.today) < self.today
        ):
            raise Refusal("Für diesen Vertrag zahlen Sie zurzeit keine Abschläge.")
        return plan.amount

    @cached_property
    def corridor(self) -> Corridor:
        try:
            return self.forecaster.corridor(self.current)
        except Obstacle:
            raise Refusal(
                "Wir können Ihren Abschlag gerade nicht berechnen. Bitte rufen Sie uns an."
            ) from None

    def get_initial(self) -> dict[str, Any]:
        return {"amount": self.corridor.suggested}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(outlook=self.forecaster.outlook, **kwargs)

    def perform(self, form: InstallmentForm) -> Any:
        amount, reason = form.amount, form.reason
        if amount == self.current:
            return f"Ihr Abschlag bleibt bei {german.euro(amount)}."
        if self.corridor.lowest <= amount <= self.corridor.highest:
            plan = change_installment(self.contract.pk, amount, self.today)
            return f"Ihr neuer Abschlag: {plan}. Der Abschlagsplan liegt in Ihrer Postbox."
        if not reason:
            form.add_error(
                "reason", "Diesen Betrag prüfen wir erst. Bitte schreiben Sie uns kurz, warum er passt."
            )
            return self.form_invalid(form)
        requests.ask_for_installment(self.contract.pk, amount, reason, self.today)
        return "Wir prüfen Ihren Wunsch und melden uns. Bis dahin gilt der bisherige Abschlag."
