"""Bank details. Every change asks for the password again and is confirmed by mail."""

from typing import Any

from zaehlwerk.core.clerks import forms
from zaehlwerk.mandates.models import PayoutAccount
from zaehlwerk.portal.customer.pages import ContractForm, ContractPage
from zaehlwerk.portal.public.order_form import mandate_wording
from zaehlwerk.workflows import bank_details


class Bank(ContractPage):
    title, tab = "Bankverbindung", "contract"
    template_name = "portal/bank.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        mandate = self.contract.mandates.filter(revoked_on=None).first()
        return super().get_context_data(
            mandate=mandate,
            impediment=mandate and mandate.impediment(self.today),
            payout=PayoutAccount.objects.filter(contract=self.contract).first(),
            **kwargs,
        )


class _BankForm(ContractForm):
    tab = "contract"

    def prepare(self, form: Any) -> None:
        self.ask_for_password(form)

    def back_url(self) -> str:
        return self.url("bank")

    def confirmed(self, change: str) -> str:
        self.confirm_by_mail(change)
        return change


class BankAccountForm(forms.Form):
    iban = forms.Iban("IBAN", 50)
    holder = forms.Line("Kontoinhaber, falls nicht Sie", required=False)


class GrantMandate(_BankForm):
    title, submit = "Per Lastschrift zahlen", "Mandat erteilen"
    intro = "Das neue Mandat ersetzt ein bisheriges. Jede Abbuchung kündigen wir vorher an."
    form_class = BankAccountForm

    def prepare(self, form: Any) -> None:
        wording = mandate_wording(self.supplier)
        form.fields["mandate"] = forms.Tick(
            "Ich erteile das SEPA-Lastschriftmandat", required=True, help_text=wording
        )
        super().prepare(form)

    def perform(self, form: BankAccountForm) -> str:
        mandate = bank_details.grant(
            self.contract.pk, self.today, iban=form.iban, holder=form.holder, signed_on=self.today
        )
        return self.confirmed(
            f"Wir buchen künftig vom Konto mit der Endung {mandate.iban_ending} ab (Mandat {mandate})."
        )


class RevokeMandate(_BankForm):
    title, submit = "Lastschrift beenden", "Mandat widerrufen"
    intro = (
        "Danach überweisen Sie selbst. Eine Lastschrift, die schon bei der Bank liegt, wird noch abgebucht."
    )

    def perform(self, form: forms.Form) -> str:
        bank_details.revoke(self.contract.pk, self.today)
        return self.confirmed("Das Lastschriftmandat ist widerrufen. Bitte überweisen Sie künftig selbst.")


class SetPayoutAccount(_BankForm):
    title, submit = "Konto für Guthaben", "Konto speichern"
    intro = "Auf dieses Konto zahlen wir Guthaben aus. Abgebucht wird davon nichts."
    form_class = BankAccountForm

    def perform(self, form: BankAccountForm) -> str:
        bank_details.set_payout_account(self.contract.pk, form.iban, form.holder, self.today)
        return self.confirmed(f"Für Guthaben ist das Konto mit der Endung {form.iban[-4:]} gespeichert.")
