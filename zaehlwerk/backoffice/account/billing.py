from functools import cached_property
from typing import Any

from django import forms as django_forms
from django.db import transaction

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.billing.plans import change_installment
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.metering.models import Reading, Register


class ReadingForm(forms.Form):
    date = forms.Day("Abgelesen am")
    kind = django_forms.ChoiceField(label="Art", choices=ReadingKind.choices, initial=ReadingKind.CUSTOMER)


class EnterReading(AccountAction):
    slug, title = "zaehlerstand", "Zählerstand erfassen"
    permission_required = "metering.add_reading"
    form_class = ReadingForm

    @cached_property
    def registers(self) -> dict[str, Register]:
        found = Register.objects.filter(meter__supply_point=self.contract.supply_point_id)
        current = found.exclude(meter__removed_on__lt=self.contract.unbilled_from).select_related("meter")
        return {f"register_{register.pk}": register for register in current}

    def prepare(self, form: Any) -> None:
        form.initial["date"] = self.today
        for name, register in self.registers.items():
            last = register.readings.order_by("date").last()
            hint = f"Zuletzt {german.number(last.value)} am {german.day(last.date)}." if last else ""
            form.fields[name] = forms.Number(f"Stand {register}", required=False, help_text=hint)

    @transaction.atomic
    def perform(self, **values: Any) -> str:
        given = {
            register: values[name] for name, register in self.registers.items() if values[name] is not None
        }
        if not given:
            raise Refusal("Bitte mindestens einen Stand angeben.")
        if values["date"] > self.today:
            raise Refusal("Der Ablesetag liegt in der Zukunft.")
        for register, value in given.items():
            reading = Reading(register=register, date=values["date"], value=value, kind=values["kind"])
            reading.full_clean()
            reading.save()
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

    def perform(self, **values: Any) -> str:
        return f"Der neue Abschlag: {change_installment(self.contract.pk, values['amount'], self.today)}."
