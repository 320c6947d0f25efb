from typing import Any

from django.db import transaction

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.readings import ReadingForm, store
from zaehlwerk.billing.plans import change_installment
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal


class EnterReading(AccountAction):
    slug, title = "zaehlerstand", "Zählerstand erfassen"
    permission_required = "metering.add_reading"

    def get_form(self, form_class: Any = None) -> ReadingForm:
        return ReadingForm(contract=self.contract, **self.get_form_kwargs())

    @transaction.atomic
    def process(self, form: ReadingForm) -> str:
        if not (readings := form.readings(self.today)):
            raise Refusal("Bitte mindestens einen Stand angeben.")
        store(readings)
        return "Der Zählerstand ist erfasst."


class InstallmentForm(forms.Form):
    amount = forms.Euros("Neuer Abschlag", min_value=0)


class ChangeInstallment(AccountAction):
    slug, title = "abschlag", "Abschlag ändern"
    intro = "Der Kunde erhält einen neuen Abschlagsplan. Der Betrag gilt frühestens zwei Wochen nach Zugang."
    permission_required = "billing.add_installmentplan"
    form_class = InstallmentForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not contract.is_finished and contract.interval_months != cycle.MONTHLY

    def process(self, form: InstallmentForm) -> str:
        return f"Der neue Abschlag: {change_installment(self.contract.pk, form.amount, self.today)}."
