"""Posting on an account by hand."""

from datetime import timedelta
from typing import Any

from django.http import HttpResponseBase

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.fields import AccountNumber, EntryChoice
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period
from zaehlwerk.documents.archive import render
from zaehlwerk.ledger import fees, manual_postings
from zaehlwerk.ledger.kinds import ANCILLARY
from zaehlwerk.ledger.letter_contents import AccountStatement
from zaehlwerk.ledger.statement import open_list, statement
from zaehlwerk.payments import guarded_postings
from zaehlwerk.tariffs.models import FeeKind


class CashForm(forms.Form):
    amount = forms.Euros("Betrag")
    purpose = forms.Line("Wofür", required=False, help_text="Leer: Zählwerk verteilt nach §§ 366, 367 BGB.")


class TakeCash(AccountAction):
    slug, title, submit = "barzahlung", "Barzahlung", "Buchen und Quittung erstellen"
    permission_required = "ledger.add_entry"
    form_class = CashForm

    def process(self, form: CashForm) -> str:
        receipt = manual_postings.take_cash(
            self.contract.pk, today=self.today, amount=form.amount, purpose=form.purpose
        )
        return self.with_link("Die Barzahlung ist gebucht.", receipt)


class FeeForm(forms.Form):
    kind = forms.Choice("Anlass", FeeKind)
    net = forms.optional(forms.Euros("Abweichend netto", help_text="Leer: der Betrag der Bedingungen."))
    note = forms.Line("Erläuterung", required=False, help_text="Steht auf der Rechnung.")


class ChargeFee(AccountAction):
    slug, title, submit = "pauschale", "Pauschale berechnen", "Rechnung stellen"
    permission_required = "ledger.add_entry"
    form_class = FeeForm

    def prepare(self, form: Any) -> None:
        form.fields["kind"].choices = [
            (
                fee.kind,
                f"{fee}: {german.euro(fee.net)} {'zuzüglich' if fee.vat else 'ohne'} Umsatzsteuer",
            )
            for fee in self.contract.terms_in_force.fees.all()
        ]

    def process(self, form: FeeForm) -> str:
        entry = fees.charge(self.contract.pk, today=self.today, kind=form.kind, net=form.net, note=form.note)
        return f"Gebucht: {entry}."


class ConcessionForm(forms.Form):
    entry = EntryChoice("Posten")
    amount = forms.optional(forms.Euros("Betrag", help_text="Leer: alles."))
    reason = forms.Line("Grund")


class Waive(AccountAction):
    slug, title, submit = "erlass", "Kosten erlassen", "Erlassen"
    intro = (
        "Erlässt eine Pauschale oder Zinsen ganz oder zum Teil. War der Posten schon bezahlt, "
        "entsteht Guthaben."
    )
    permission_required = "ledger.change_entry"
    form_class = ConcessionForm

    def prepare(self, form: Any) -> None:
        form.fields["entry"].queryset = self.contract.entries.filter(
            kind__in=ANCILLARY, total__gt=0, reversal=None
        )

    def process(self, form: ConcessionForm) -> str:
        entry = manual_postings.give_up(
            today=self.today, waive=True, entry=form.entry, amount=form.amount, reason=form.reason
        )
        return f"Gebucht: {entry}."


class WriteOff(AccountAction):
    slug, title, submit = "ausbuchung", "Ausbuchen", "Ausbuchen"
    intro = "Für Forderungen, die nicht mehr bezahlt werden. Die Umsatzsteuer wird berichtigt (§ 17 UStG)."
    permission_required = "ledger.change_entry"
    form_class = ConcessionForm

    def prepare(self, form: Any) -> None:
        form.fields["entry"].queryset = self.contract.entries.filter(open__gt=0)

    def process(self, form: ConcessionForm) -> str:
        entry = manual_postings.give_up(
            today=self.today, waive=False, entry=form.entry, amount=form.amount, reason=form.reason
        )
        return f"Gebucht: {entry}."


class UndoForm(forms.Form):
    entry = EntryChoice("Buchung")
    reason = forms.Line("Grund")


class Undo(AccountAction):
    slug, title, submit = "ruecknahme", "Buchung zurücknehmen", "Zurücknehmen"
    intro = (
        "Eine Gegenbuchung hebt sie auf. Zahlungen aus einem Kontoauszug nehmen Sie beim Bankumsatz zurück."
    )
    permission_required = "ledger.change_entry"
    form_class = UndoForm

    def prepare(self, form: Any) -> None:
        entries = self.contract.entries.filter(kind__in=manual_postings.UNDOABLE)
        form.fields["entry"].queryset = entries.filter(reversal=None, assignment=None, instruction=None)

    def process(self, form: UndoForm) -> str:
        if guarded_postings.undo_or_ask(form.entry, form.reason, self.today):
            return "Die Barzahlung wird zurückgenommen, sobald eine zweite Person das bestätigt hat."
        return "Die Buchung ist zurückgenommen."


class TransferForm(forms.Form):
    target = AccountNumber("Auf Vertragskonto")
    amount = forms.Euros("Betrag")
    reason = forms.Line("Grund")


class Transfer(AccountAction):
    slug, title, submit = "umbuchung", "Guthaben umbuchen", "Umbuchen"
    permission_required = "ledger.change_entry"
    form_class = TransferForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.has_credit

    def process(self, form: TransferForm) -> str:
        if guarded_postings.move_credit(self.contract, form.target, form.amount, form.reason, self.today):
            return "Das Guthaben ist umgebucht. Eine zweite Person muss das noch bestätigen."
        return "Das Guthaben ist umgebucht."


class Refund(AccountAction):
    slug, title, submit = "auszahlung", "Guthaben auszahlen", "Auszahlung beauftragen"
    intro = (
        "Der nächste Lauf schlägt die Überweisung vor. Fehlt eine Bankverbindung, fragt er den Kunden danach."
    )
    permission_required = "ledger.add_entry"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.has_credit

    def process(self, form: forms.Form) -> str:
        manual_postings.order_refund(self.contract, self.today)
        return "Die Auszahlung ist beauftragt."


class Statement(AccountAction):
    slug, title = "kontoauszug", "Kontoauszug"
    permission_required = "ledger.view_entry"
    template_name = "backoffice/statement.html"
    form_class = forms.PeriodForm

    def get_initial(self) -> dict[str, Any]:
        return {"start": self.today - timedelta(days=365), "end": self.today}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if "rows" not in kwargs:
            kwargs |= statement(self.contract, Period(**self.get_initial()), self.today)
        return super().get_context_data(**kwargs)

    def process(self, form: forms.PeriodForm) -> HttpResponseBase:
        contract, wish = self.contract, self.wish
        content = (
            open_list(contract, self.today)
            if wish == "open"
            else statement(contract, form.period, self.today)
        )
        title = "Offene Posten" if wish == "open" else "Kontoauszug"
        letter = AccountStatement(**content).write(title, contract, Supplier.current(), self.today)
        if wish == "send" and self.request.user.has_perm("documents.add_document"):
            letter.save()
            return self.done("Der Kontoauszug geht mit dem nächsten Lauf hinaus.", self.back_url())
        if wish in ("pdf", "open"):
            return pdf_response(render(letter), letter.download_name)
        return self.render_to_response(self.get_context_data(**content))
