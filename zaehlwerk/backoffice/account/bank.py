"""A contract's bank details."""

from typing import Any

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.workflows import bank_details


class BankAccountForm(forms.Form):
    iban = forms.Iban("IBAN")
    holder = forms.Line("Kontoinhaber", required=False, help_text="Leer: der Kunde.")


class MandateForm(BankAccountForm):
    signed_on = forms.Day("Erteilt am")
    reference = forms.Line("Mandatsreferenz", 35, required=False, help_text="Leer: Zählwerk vergibt eine.")


class GrantMandate(AccountAction):
    slug, title = "mandat", "Neues Mandat"
    intro = (
        "Es ersetzt ein bestehendes. Ein Schreiben kündigt die Abbuchungen an; "
        "sie beginnen zwei Wochen danach."
    )
    permission_required = "mandates.add_mandate"
    form_class = MandateForm

    def get_initial(self) -> dict[str, Any]:
        return {"signed_on": self.today}

    def process(self, form: MandateForm) -> str:
        mandate = bank_details.grant(
            self.contract.pk,
            self.today,
            iban=form.iban,
            holder=form.holder,
            signed_on=form.signed_on,
            reference=form.reference,
        )
        return f"Das Mandat {mandate} ist erfasst."


class RevokeMandate(AccountAction):
    slug, title, submit = "mandat-widerruf", "Mandat widerrufen", "Widerrufen"
    intro = (
        "Der Kunde erfährt per Schreiben, was er künftig überweisen muss. "
        "Freigegebene Lastschriften laufen weiter."
    )
    permission_required = "mandates.change_mandate"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return any(mandate.revoked_on is None for mandate in contract.mandates.all())

    def process(self, form: forms.Form) -> str:
        bank_details.revoke(self.contract.pk, self.today)
        return "Das Mandat ist widerrufen."


class ResumeMandate(AccountAction):
    slug, title, submit = "mandat-fortsetzen", "Wieder abbuchen", "Wieder abbuchen"
    intro = "Nur auf Wunsch des Kunden. Ein Schreiben kündigt die Abbuchungen an."
    permission_required = "mandates.change_mandate"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return any(mandate.suspended_on and not mandate.revoked_on for mandate in contract.mandates.all())

    def process(self, form: forms.Form) -> str:
        bank_details.resume(self.contract.pk, self.today)
        return "Das Mandat gilt wieder."


class SetPayoutAccount(AccountAction):
    slug, title = "auszahlungskonto", "Konto für Guthaben"
    intro = "Ohne diese Angabe geht ein Guthaben auf das Konto des Mandats."
    permission_required = "mandates.add_payoutaccount"
    form_class = BankAccountForm

    def process(self, form: BankAccountForm) -> str:
        bank_details.set_payout_account(
            self.contract.pk, today=self.today, iban=form.iban, holder=form.holder
        )
        return "Das Konto ist gespeichert. Ausgezahlt wird erst, wenn eine zweite Person es bestätigt hat."
