"""Complaints, disputes and the meter test."""

from typing import Any

from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.ledger.fees import fee_of
from zaehlwerk.portal.customer.documents import BillPage
from zaehlwerk.portal.customer.pages import ContractForm
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.tariffs.price_sheet import fee_list
from zaehlwerk.workflows import arrears
from zaehlwerk.workflows.lifecycle import concerns
from zaehlwerk.workflows.selfservice import relief


class ReliefForm(ContractForm):
    """For whatever may halt a cut: the grid operator hears of it before the customer sees the answer."""

    def form_valid(self, form: Any) -> Any:
        response = super().form_valid(form)
        arrears.react(self.today, [self.contract.pk])
        return response


class ComplaintForm(forms.Form):
    text = forms.Paragraphs("Worum geht es?", help_text="Bis zu 5.000 Zeichen.")


class Complaint(ContractForm):
    title, submit = "Beschwerde", "Beschwerde senden"
    intro = (
        "Wir antworten binnen vier Wochen. Helfen wir nicht ab, "
        "können Sie die Schlichtungsstelle Energie anrufen."
    )
    form_class = ComplaintForm

    def perform(self, form: ComplaintForm) -> str:
        concern = concerns.take_complaint(self.contract.pk, self.today, form.text, self.today)
        return f"Ihre Beschwerde ist eingegangen. Wir antworten bis zum {german.day(concern.due_on)}."


class DisputeForm(forms.Form):
    text = forms.Paragraphs(
        "Was stimmt nicht?",
        min_length=20,
        help_text="Bitte so genau wie möglich, etwa welcher Stand oder Preis falsch ist.",
    )
    amount = forms.optional(
        forms.Euros("Strittiger Betrag", help_text="Ohne Angabe: alles, was davon offen ist.")
    )


class Dispute(BillPage, ReliefForm):
    title, submit = "Rechnung beanstanden", "Beanstandung senden"
    form_class = DisputeForm

    def prepare(self, form: Any) -> None:
        self.intro = (
            f"Es geht um die Rechnung {self.bill} über {german.euro(self.bill.gross)}. "
            "Den strittigen Betrag mahnen wir nicht an, solange wir prüfen. Den Rest zahlen Sie bitte weiter."
        )

    def perform(self, form: DisputeForm) -> str:
        held = relief.dispute(self.bill, today=self.today, text=form.text, amount=form.amount)
        rest = f" Bis dahin ruhen {german.euro(held)}." if held else ""
        return f"Ihre Beanstandung ist eingegangen. Wir antworten binnen vier Wochen.{rest}"


class MeterTest(ReliefForm):
    """§ 8(2) GVV"""

    title, submit, tab = "Zähler nachprüfen lassen", "Zahlungspflichtig beauftragen", "consumption"
    intro = (
        "Eine Eichbehörde oder anerkannte Prüfstelle prüft Ihren Zähler. Misst er falsch, "
        "tragen wir die Kosten."
    )

    def prepare(self, form: Any) -> None:
        fee = fee_of(self.contract, FeeKind.METER_TEST)
        cost = (
            german.euro(fee_list([fee], load_rates(), self.today)[0].gross)
            if fee
            else "die Kosten der Prüfung"
        )
        form.fields["agreed"] = forms.Tick(f"Misst der Zähler richtig, zahle ich {cost}", required=True)

    def perform(self, form: forms.Form) -> str:
        concerns.request_meter_test(self.contract.pk, self.today, self.today)
        return "Wir veranlassen die Nachprüfung. Die Bestätigung liegt in Ihrer Postbox."
