"""Complaints, the meter, and the Vertragsstrafe."""

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.account.contract import ContractAction, ReceiptForm
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.workflows.lifecycle import concerns, penalties


class ComplaintForm(ReceiptForm):
    text = forms.Paragraphs("Worum geht es?")


class Complaint(AccountAction):
    slug, title = "beschwerde", "Beschwerde"
    permission_required = "contracts.add_concern"
    form_class = ComplaintForm

    def process(self, form: ComplaintForm) -> str:
        concern = concerns.take_complaint(
            self.contract.pk, today=self.today, received_on=form.received_on, text=form.text
        )
        return f"Die Beschwerde ist bis zum {german.day(concern.due_on)} zu beantworten."


class MeterTest(AccountAction):
    slug, title = "nachpruefung", "Zähler nachprüfen"
    intro = "War der Verbrauch mehr als doppelt so hoch wie zuvor, ruht die letzte Rechnung bis zum Ergebnis."
    permission_required = "contracts.add_concern"
    form_class = ReceiptForm

    def process(self, form: ReceiptForm) -> str:
        concerns.request_meter_test(self.contract.pk, today=self.today, received_on=form.received_on)
        return "Die Nachprüfung ist erfasst. Bitte beim Messstellenbetreiber beauftragen."


class VisitForm(forms.Form):
    first = forms.Day("Termin")
    second = forms.Day("Ersatztermin")
    hours = forms.Line("Uhrzeit", 60, initial="zwischen 8 und 12 Uhr")
    purpose = forms.Line("Zweck", initial="den Zähler ablesen")


class Visit(ContractAction):
    slug, title = "zutritt", "Zutritt ankündigen"
    permission_required = "contracts.add_concern"
    form_class = VisitForm

    def process(self, form: VisitForm) -> str:
        concerns.announce_visit(
            self.contract.pk,
            today=self.today,
            first=form.first,
            second=form.second,
            hours=form.hours,
            purpose=form.purpose,
        )
        return "Die Ankündigung geht mit dem nächsten Lauf hinaus."


class PenaltyForm(forms.PeriodForm):
    headings = {"kw": "Bei Entnahme am Zähler vorbei", "evaded": "Bei falschen Angaben"}

    kw = forms.optional(forms.Number("Leistung der Geräte (kW)", max_value=10_000))
    hours = forms.optional(forms.Number("Stunden am Tag", max_value=24))
    evaded = forms.optional(forms.Euros("Zu wenig gezahlt"))


class Penalty(AccountAction):
    slug, title, submit = "vertragsstrafe", "Vertragsstrafe", "Rechnung stellen"
    intro = "Nach § 10 GVV, für höchstens sechs Monate."
    permission_required = "ledger.change_entry"
    form_class = PenaltyForm

    def process(self, form: PenaltyForm) -> str:
        pk, period, kw, hours, evaded = self.contract.pk, form.period, form.kw, form.hours, form.evaded
        if kw and hours and not evaded:
            return f"Gebucht: {penalties.for_unmetered_use(pk, period, kw, hours, self.today)}."
        if evaded and not (kw or hours):
            return f"Gebucht: {penalties.for_false_statements(pk, period, evaded, self.today)}."
        raise Refusal("Bitte entweder Leistung und Stunden angeben oder den zu wenig gezahlten Betrag.")
