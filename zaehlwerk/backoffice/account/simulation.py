from django.http import HttpResponseBase

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.simulation import simulate
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import LONGEST_PERIOD
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents.letters import frozen


class SimulationForm(forms.Form):
    until = forms.Today("Abrechnen bis")


class SimulateBill(AccountAction):
    slug, title, submit = "simulation", "Rechnung simulieren", "Berechnen"
    intro = (
        "Es wird nichts gespeichert. Wo ein Zählerstand fehlt, wird hochgerechnet. Boni bleiben außen vor."
    )
    permission_required = "billing.view_bill"
    template_name = "backoffice/simulation.html"
    form_class = SimulationForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not contract.is_finished

    def process(self, form: SimulationForm) -> HttpResponseBase:
        contract, until = self.contract, form.until
        if contract.is_finished:
            raise Refusal("Der Vertrag ist bis zu seinem Ende abgerechnet.")
        first, last = contract.unbilled_from, contract.supply_end or contract.unbilled_from + LONGEST_PERIOD
        if not first <= until <= last:
            raise Refusal(f"Möglich ist ein Tag vom {german.day(first)} bis zum {german.day(last)}.")
        bill = simulate(contract, until, Loader([contract], Supplier.current(), self.today))
        plans = contract.plans.running()
        coming = sum((plan.amount * len(plan.coming(until)) for plan in plans), ZERO)
        result = {
            "period": Period(first, until),
            "bill": frozen(bill),
            "segments": bill.quantity.segments,
            "unpaid": bill.demanded - bill.paid,
            "coming": coming,
            "rest": bill.gross - bill.demanded - coming,
        }
        return self.render_to_response(self.get_context_data(**result))
