"""Correcting what a contract came with from the old system."""

from dataclasses import fields
from typing import Any

from django.http import HttpResponseBase
from django.urls import reverse

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import LAST_DUE_DAY
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.takeover import corrections, estimates, removal


class TakeoverAction(AccountAction):
    permission_required = "billing.change_takeover"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return hasattr(contract, "takeover")

    def prepare(self, form: Any) -> None:
        if not hasattr(self.contract, "takeover"):
            raise Refusal("Dieser Vertrag stammt nicht aus dem Altsystem.")


class TakeoverForm(forms.Form):
    tariff = forms.Row("Tarif", Tariff.objects.all())
    billed_until = forms.optional(forms.Day("Abgerechnet bis", help_text="Vom Altsystem. Leer: noch nie."))
    paid = forms.Euros(
        "Gezahlte Abschläge", min_value=ZERO, help_text="An das Altsystem, für die Zeit danach."
    )
    installment = forms.optional(
        forms.Euros("Abschlag", min_value=ZERO, help_text="Leer: wird berechnet und angekündigt.")
    )
    due_day = forms.optional(
        forms.Count("Fälligkeitstag", LAST_DUE_DAY, help_text="Leer: der aus den Bedingungen.")
    )
    term_until = forms.optional(forms.Day("Laufzeit bis", help_text="Leer: wie im Tarif."))
    guarantee_until = forms.optional(forms.Day("Preisgarantie bis", help_text="Leer: wie im Tarif."))
    guaranteed_prices_of = forms.optional(
        forms.Day("Preisstand", help_text="Den die Garantie hält. Leer: der vom Lieferbeginn.")
    )
    bonus_open = forms.Tick("Bonus offen")
    reason = forms.Line("Grund", help_text="Steht im Verlauf des Vertrags.")


class CorrectTakeover(TakeoverAction):
    slug, title, submit = "uebernahme", "Übernahme berichtigen", "Berichtigen"
    intro = (
        "Nur für Angaben, die falsch übernommen wurden. Lieferzeit und Stichtag ändert „Vertragsdaten "
        "berichtigen“. "
        "Beruht schon eine Rechnung darauf, schlägt Zählwerk ihre Korrektur vor."
    )
    form_class = TakeoverForm

    def prepare(self, form: Any) -> None:
        super().prepare(form)
        data = corrections.current(self.contract)
        form.initial = {each.name: getattr(data, each.name) for each in fields(data)} | {
            "tariff": data.tariff.pk
        }
        form.fields["tariff"].queryset = Tariff.objects.filter(commodity=data.tariff.commodity)

    def process(self, form: TakeoverForm) -> str:
        data = corrections.TakeoverData(
            tariff=form.tariff,
            billed_until=form.billed_until,
            paid=form.paid,
            installment=form.installment,
            due_day=form.due_day,
            term_until=form.term_until,
            guarantee_until=form.guarantee_until,
            guaranteed_prices_of=form.guaranteed_prices_of,
            bonus_open=form.bonus_open,
        )
        if corrections.correct(self.contract.pk, data, form.reason, self.today):
            return "Die Übernahme ist berichtigt. Die Korrektur der Rechnungen wartet auf Freigabe."
        return "Die Übernahme ist berichtigt."


class RemovalForm(forms.Form):
    is_sure = forms.Tick("Ja, den Vertrag entfernen", required=True)


class RemoveContract(TakeoverAction):
    slug, title, submit = "entfernen", "Vertrag entfernen", "Entfernen"
    intro = (
        "Der Vertrag verschwindet mit seinen Posten, Raten, früheren Rechnungen und Notizen, als wäre er "
        "nie geladen "
        "worden. Kunde, Zähler und Zählerstände gehen mit, wenn kein anderer Vertrag sie braucht."
    )
    permission_required = "takeovers.delete_load"
    form_class = RemovalForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return super().offered_for(contract) and not contract.documents.exclude(sent_on=None).exists()

    def process(self, form: RemovalForm) -> HttpResponseBase:
        removal.remove_contracts([self.contract.pk])
        return self.done(f"Vertrag {self.contract} ist entfernt.", reverse("backoffice:takeover"))


class CreditEstimate(TakeoverAction):
    slug, title, submit = "alte-schaetzung", "Alte Schätzung gutschreiben", "Gutschrift berechnen"
    intro = (
        "Endete die letzte Rechnung des Altsystems auf einem zu hohen Stand, erhält der Kunde die Menge zu "
        "den "
        "damaligen Preisen gutgeschrieben. Unsere erste Rechnung beginnt dann mit dem richtigen Stand."
    )
    permission_required = "billing.change_correction"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return super().offered_for(contract) and contract.takeover.unbilled_from > contract.supply_start

    def prepare(self, form: Any) -> None:
        self.readings = {f"state_{each.pk}": each for each in estimates.closing_readings(self.contract)}
        if not self.readings:
            raise Refusal("Der Stand, mit dem die letzte Rechnung des Altsystems endete, ist nicht erfasst.")
        for name, reading in self.readings.items():
            likely = estimates.likely_state(reading, self.contract)
            hint = f"Abgerechnet: {german.number(reading.value)} am {german.day(reading.date)}."
            form.fields[name] = forms.MeterState(
                f"Richtiger Stand {reading.register}",
                last=reading.value,
                initial=reading.value if likely is None else likely,
                help_text=hint
                if likely is None
                else f"{hint} Der Vorschlag ist aus den Ablesungen errechnet.",
            )
        form.fields["confirmed"] = Confirmation()

    def process(self, form: forms.Form) -> str | HttpResponseBase:
        states = {reading: form.cleaned_data[name] for name, reading in self.readings.items()}
        credit = estimates.work_out(self.contract, states, self.today)
        ask_back(
            form,
            [f"Das ergibt {german.euro(credit.gross)} für {german.number(credit.kwh)} kWh."],
            "Bitte bestätigen.",
        )
        if form.errors:
            self.submit = "Gutschreiben"
            return self.form_invalid(form)
        estimates.credit(self.contract.pk, {each.pk: state for each, state in states.items()}, self.today)
        return f"{german.euro(credit.gross)} sind gutgeschrieben."
