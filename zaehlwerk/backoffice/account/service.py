"""Complaints, the meter, and the Vertragsstrafe."""

from typing import Any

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

    def perform(self, **values: Any) -> str:
        concern = concerns.take_complaint(self.contract.pk, today=self.today, **values)
        return f"Die Beschwerde ist bis zum {german.day(concern.due_on)} zu beantworten."


class MeterTest(AccountAction):
    slug, title = "nachpruefung", "Zähler nachprüfen"
    intro = "War der Verbrauch mehr als doppelt so hoch wie zuvor, ruht die letzte Rechnung bis zum Ergebnis."
    permission_required = "contracts.add_concern"
    form_class = ReceiptForm

    def perform(self, **values: Any) -> str:
        concerns.request_meter_test(self.contract.pk, today=self.today, **values)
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

    def perform(self, **values: Any) -> str:
        concerns.announce_visit(self.contract.pk, today=self.today, **values)
        return "Die Ankündigung geht mit dem nächsten Lauf hinaus."


class PenaltyForm(forms.PeriodForm):
    headings = {"kw": "Bei Entnahme am Zähler vorbei", "evaded": "Bei falschen Angaben"}

    kw = forms.Number("Leistung der Geräte (kW)", required=False, max_value=10_000)
    hours = forms.Number("Stunden am Tag", required=False, max_value=24)
    evaded = forms.Euros("Zu wenig gezahlt", required=False)


class Penalty(AccountAction):
    slug, title, submit = "vertragsstrafe", "Vertragsstrafe", "Rechnung stellen"
    intro = "Nach § 10 GVV, für höchstens sechs Monate."
    permission_required = "ledger.change_entry"
    form_class = PenaltyForm

    def perform(self, **values: Any) -> str:
        pk, period, kw, hours, evaded = (
            self.contract.pk,
            *(values[name] for name in ("period", "kw", "hours", "evaded")),
        )
        if kw and hours and not evaded:
            return f"Gebucht: {penalties.for_unmetered_use(pk, period, kw, hours, self.today)}."
        if evaded and not (kw or hours):
            return f"Gebucht: {penalties.for_false_statements(pk, period, evaded, self.today)}."
        raise Refusal("Bitte entweder Leistung und Stunden angeben oder den zu wenig gezahlten Betrag.")
