"""Ending and changing a contract."""

from typing import Any

from django import forms as django_forms

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.campaigns.models import BindingState, Subject
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.campaigns import announcing
from zaehlwerk.workflows.lifecycle import tariff_changes, terminations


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
    wished_end = forms.Day("Letzter Liefertag", required=False, help_text="Leer: der nächstmögliche.")
    grounds = forms.Line("Grund", 300, required=False, help_text="Steht im Schreiben.")
    new_supplier = forms.Line("Neuer Lieferant", required=False)


class Terminate(ContractAction):
    slug, title, submit = "kuendigung", "Kündigung", "Kündigung erfassen"
    form_class = TerminationForm

    def perform(self, **values: Any) -> str:
        last_day = terminations.terminate(self.contract.pk, today=self.today, **values)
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

    def perform(self, **values: Any) -> str:
        terminations.withdraw(self.contract.pk, today=self.today, **values)
        return "Der Vertrag ist widerrufen."


class TakeBackNotice(ContractAction):
    slug, title, submit = "kuendigung-ruecknahme", "Kündigung zurücknehmen", "Zurücknehmen"
    intro = "Nur, wenn beide Seiten es wollen. Der Vertrag läuft unverändert weiter."

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return terminations.can_take_back(contract)

    def perform(self, **values: Any) -> str:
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

    def perform(self, **values: Any) -> str:
        terminations.note_switch_proof(self.contract.pk, values["received_on"], self.today)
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

    def perform(self, **values: Any) -> str:
        announcing.object_to_terms(self.contract.pk, today=self.today, **values)
        return "Es bleibt bei den bisherigen Bedingungen."


class TariffForm(forms.Form):
    tariff = django_forms.ModelChoiceField(
        Tariff.objects.none(), label="Neuer Tarif", empty_label="Bitte wählen"
    )
    day = forms.Day("Ab", required=False, help_text="Leer: der nächstmögliche Tag.")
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

    def perform(self, **values: Any) -> str:
        return (
            "Der neue Tarif gilt ab dem "
            f"{german.day(tariff_changes.change_tariff(self.contract.pk, today=self.today, **values))}."
        )
