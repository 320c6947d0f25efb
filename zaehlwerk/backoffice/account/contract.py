"""Ending and changing a contract."""

from dataclasses import fields
from typing import Any

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.campaigns.models import BindingState, Subject
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import INTERVALS
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.campaigns import announcing
from zaehlwerk.workflows.lifecycle import data_corrections, tariff_changes, terminations
from zaehlwerk.workflows.lifecycle.data_corrections import ContractData
from zaehlwerk.workflows.selfservice import preferences


class ContractAction(AccountAction):
    permission_required = "contracts.change_contract"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not contract.is_finished


class TerminationForm(forms.Form):
    reason = forms.Choice("Art", (*terminations.BY_CUSTOMER, *terminations.BY_SUPPLIER))
    received_on = forms.Today(
        "Eingegangen am", help_text="Bei einer Kündigung des Versorgers zählt der Zugang des Briefs."
    )
    wished_end = forms.optional(forms.Day("Letzter Liefertag", help_text="Leer: der nächstmögliche."))
    grounds = forms.Line("Grund", 300, required=False, help_text="Steht im Schreiben.")
    new_supplier = forms.Line("Neuer Lieferant", required=False)


class Terminate(ContractAction):
    slug, title, submit = "kuendigung", "Kündigung", "Kündigung erfassen"
    form_class = TerminationForm

    def process(self, form: TerminationForm) -> str:
        last_day = terminations.terminate(
            self.contract.pk,
            today=self.today,
            reason=form.reason,
            received_on=form.received_on,
            wished_end=form.wished_end,
            grounds=form.grounds,
            new_supplier=form.new_supplier,
        )
        return f"Die Lieferung endet am {german.day(last_day)}."


class WithdrawalForm(forms.Form):
    sent_on = forms.Today("Abgesandt am")


class Withdraw(ContractAction):
    slug, title, submit = "widerruf", "Widerruf", "Widerruf erfassen"
    intro = "Schon gelieferte Energie wird abgerechnet, der Rest erstattet. Boni entfallen."
    form_class = WithdrawalForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return bool(contract.withdrawal_until) and not contract.billed_until

    def process(self, form: WithdrawalForm) -> str:
        terminations.withdraw(self.contract.pk, today=self.today, sent_on=form.sent_on)
        return "Der Vertrag ist widerrufen."


class TakeBackNotice(ContractAction):
    slug, title, submit = "kuendigung-ruecknahme", "Kündigung zurücknehmen", "Zurücknehmen"
    intro = "Nur, wenn beide Seiten es wollen. Der Vertrag läuft unverändert weiter."

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return terminations.can_take_back(contract)

    def process(self, form: forms.Form) -> str:
        terminations.take_back(self.contract.pk, self.today)
        return "Der Vertrag läuft weiter."


class ReceiptForm(forms.Form):
    received_on = forms.Today("Eingegangen am")


class SwitchProof(ContractAction):
    slug, title = "wechselnachweis", "Nachweis des Wechsels"
    intro = (
        "Weist der Kunde binnen eines Monats nach seiner Kündigung einen neuen Vertrag nach, "
        "gilt die Änderung für ihn nicht."
    )
    form_class = ReceiptForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return (
            contract.end_reason in terminations.BY_CUSTOMER
            and contract.bindings.exclude(standing=BindingState.VOID).exists()
        )

    def process(self, form: ReceiptForm) -> str:
        terminations.note_switch_proof(self.contract.pk, form.received_on, self.today)
        return "Die Änderung gilt für diesen Vertrag nicht."


class ObjectToTerms(ContractAction):
    slug, title = "widerspruch", "Widerspruch gegen neue Bedingungen"
    form_class = ReceiptForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        changes = contract.bindings.filter(campaign__subject=Subject.TERMS).exclude(
            standing=BindingState.VOID
        )
        return contract.tariff.terms_by_silence and changes.exists()

    def process(self, form: ReceiptForm) -> str:
        announcing.object_to_terms(self.contract.pk, today=self.today, received_on=form.received_on)
        return "Es bleibt bei den bisherigen Bedingungen."


class TariffForm(forms.Form):
    tariff = forms.Row("Neuer Tarif", Tariff.objects.none())
    day = forms.optional(forms.Day("Ab", help_text="Leer: der nächstmögliche Tag."))
    waive_term = forms.Tick("Auf Laufzeit und Kündigungsfrist verzichten")
    checked = forms.Tick("Bonität oder unterbrechbare Versorgung geprüft, wo der Tarif das verlangt")


class ChangeTariff(ContractAction):
    slug, title = "tarifwechsel", "Tarifwechsel"
    intro = "Der Abrechnungszeitraum läuft weiter; die nächste Rechnung zeigt beide Tarife."
    form_class = TariffForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.supply_end is None

    def prepare(self, form: Any) -> None:
        others = Tariff.objects.filter(commodity=self.contract.tariff.commodity).exclude(
            pk=self.contract.tariff_id
        )
        form.fields["tariff"].queryset = others.exclude(supply=Supply.SUBSTITUTE)

    def process(self, form: TariffForm) -> str:
        first_day = tariff_changes.change_tariff(
            self.contract.pk,
            today=self.today,
            tariff=form.tariff,
            day=form.day,
            waive_term=form.waive_term,
            checked=form.checked,
        )
        return f"Der neue Tarif gilt ab dem {german.day(first_day)}."


class IntervalForm(forms.Form):
    months = forms.NumberChoice("Turnus", INTERVALS.items())


class ChangeInterval(ContractAction):
    slug, title = "turnus", "Turnus ändern"
    intro = "Ein Schreiben nennt dem Kunden den nächsten Stichtag."
    form_class = IntervalForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.supply_end is None

    def get_initial(self) -> dict[str, Any]:
        return {"months": self.contract.interval_months}

    def process(self, form: IntervalForm) -> str:
        cutoff = preferences.set_interval(self.contract.pk, form.months, self.today)
        return f"Die nächste Abrechnung ist zum {german.day(cutoff)}."


class ContractDataForm(forms.Form):
    signed_on = forms.optional(forms.Day("Vertragsschluss", help_text="Leer: der Lieferbeginn."))
    supply_start = forms.Day("Lieferbeginn")
    supply_end = forms.optional(forms.Day("Lieferende"))
    next_cutoff = forms.Day("Nächste Abrechnung")
    household = forms.Tick("Haushaltskunde")
    reason = forms.Line("Grund", help_text="Steht im Verlauf des Vertrags.")


class CorrectContract(ContractAction):
    slug, title, submit = "berichtigung", "Vertragsdaten berichtigen", "Berichtigen"
    intro = (
        "Nur für Angaben, die falsch erfasst wurden; für Kündigung und Umzug gibt es eigene Vorgänge. "
        "Ein anderer Lieferbeginn oder ein anderes Lieferende wird dem Kunden mitgeteilt."
    )
    form_class = ContractDataForm

    def get_initial(self) -> dict[str, Any]:
        return {each.name: getattr(self.contract, each.name) for each in fields(ContractData)}

    def process(self, form: ContractDataForm) -> str:
        data = ContractData(
            form.signed_on, form.supply_start, form.supply_end, form.next_cutoff, form.household
        )
        data_corrections.correct(self.contract.pk, data, form.reason, self.today)
        return "Die Vertragsdaten sind berichtigt."
