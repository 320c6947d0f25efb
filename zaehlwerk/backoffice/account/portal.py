"""A customer's access to the portal, and the odd readings that come from there."""

from base64 import b64encode
from functools import cached_property
from typing import Any

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.selfservice.models import Access, ReportedReading
from zaehlwerk.workflows.selfservice import access, readings


class SendActivationCode(AccountAction):
    slug, title, submit = "portal-code", "Code fürs Portal senden", "Brief schreiben"
    intro = "Der Code geht per Post an den Kunden, gilt 60 Tage und ersetzt einen früheren."
    permission_required = "selfservice.add_access"

    def process(self, form: forms.Form) -> str:
        access.send_code(self.contract.pk, self.today)
        return "Der Brief geht mit dem nächsten Lauf hinaus."


class AccessForm(forms.Form):
    access = forms.Row("Zugang", Access.objects.none())


class RevokeAccess(AccountAction):
    slug, title, submit = "portal-sperren", "Portalzugang entziehen", "Entziehen"
    intro = (
        "Auch der Weg, wenn das Telefon mit dem zweiten Faktor verloren ist: "
        "Der Kunde registriert sich danach neu. "
        "Ist die E-Mail-Adresse in fremden Händen, bitte auch sie beim Kunden ändern."
    )
    permission_required = "selfservice.delete_access"
    form_class = AccessForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.customer.accesses.exists()

    def prepare(self, form: Any) -> None:
        form.fields["access"].queryset = self.contract.customer.accesses.all()

    def process(self, form: AccessForm) -> str:
        text = f"Der Zugang zum Portal für {form.access} ist entzogen."
        access.revoke(Access.objects.filter(pk=form.access.pk))
        record(self.contract, self.today, text)
        return text


class ReportedReadingForm(forms.Form):
    report = forms.Row("Meldung", ReportedReading.objects.none(), empty_label=None)


class CheckReading(AccountAction):
    slug, title, submit = "gemeldeter-stand", "Gemeldeten Stand prüfen", "Übernehmen"
    intro = "Verwerfen Sie ihn, bittet ein Schreiben den Kunden, noch einmal abzulesen."
    wishes = {"reject": "Verwerfen"}
    permission_required = "metering.add_reading"
    template_name = "portal/clerks/reported_reading.html"
    form_class = ReportedReadingForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return readings.waiting(contract).exists()

    @cached_property
    def report(self) -> ReportedReading:
        if (report := readings.waiting(self.contract).first()) is None:
            raise Refusal("Es wartet kein gemeldeter Zählerstand.")
        return report

    def prepare(self, form: Any) -> None:
        form.fields["report"].queryset = readings.waiting(self.contract).filter(pk=self.report.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        photo = b""
        if self.report.photo:
            with self.report.photo.open() as file:
                photo = file.read()
        return super().get_context_data(report=self.report, photo=b64encode(photo).decode(), **kwargs)

    def process(self, form: ReportedReadingForm) -> str:
        readings.decide(form.report, self.today, accepted=self.wish != "reject")
        return "Der Stand ist verworfen." if self.wish == "reject" else "Der Stand ist übernommen."
