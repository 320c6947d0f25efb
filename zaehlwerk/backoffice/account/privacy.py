from typing import Any

from django.http import HttpResponseBase

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import attachment, pdf_response
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.archive import render
from zaehlwerk.workflows.privacy import advertising, disclosure, erasure


class Disclose(AccountAction):
    slug, title = "auskunft", "Datenauskunft"
    intro = "Alles, was über den Kunden gespeichert ist, aus allen seinen Verträgen (Art. 15 und 20 DSGVO)."
    permission_required = "customers.change_customer"
    submit, wishes = "An den Kunden senden", {"pdf": "Als PDF", "json": "Als JSON"}

    def process(self, form: forms.Form) -> str | HttpResponseBase:
        if self.wish == "json":
            customer = self.contract.customer
            record(self.contract, self.today, "Daten nach Art. 20 DSGVO als Datei ausgegeben.")
            return attachment(disclosure.as_json(customer), f"Daten_{customer.pk}.json", "application/json")
        letter = disclosure.as_letter(self.contract, self.today)
        if self.wish == "pdf":
            return pdf_response(render(letter), letter.download_name)
        letter.save()
        return "Die Auskunft geht mit dem nächsten Lauf hinaus."


class StopAdvertising(AccountAction):
    slug, title, submit = "werbewiderspruch", "Keine Werbung", "Widerspruch erfassen"
    intro = "Beendet alle Einwilligungen in Werbung und bestätigt das dem Kunden."
    permission_required = "customers.change_customer"

    def process(self, form: forms.Form) -> str:
        advertising.take_objection(self.contract, self.today)
        return "Der Kunde erhält keine Werbung mehr."


class ErasureForm(forms.Form):
    sure = forms.Tick("Mir ist klar, dass sich das nicht rückgängig machen lässt", required=True)


class ErasurePage(FormPage):
    title, submit = "Daten löschen", "Endgültig löschen"
    intro = (
        "Beträge, Daten und Nummern bleiben. Namen, Anschriften, Bankdaten, "
        "Texte und Dateien werden gelöscht."
    )
    permission_required = "workflows.add_erasure"
    template_name = "backoffice/erasure.html"
    form_class = ErasureForm

    def get_customer(self) -> Customer:
        raise NotImplementedError

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        customer = self.get_customer()
        extent = {rows.model._meta.verbose_name_plural: rows.count() for rows in erasure.affected(customer)}
        return super().get_context_data(
            hindrances=erasure.hindrances(customer, self.today), extent=extent, **kwargs
        )

    def process(self, form: ErasureForm) -> str:
        erasure.erase(self.get_customer(), self.today)
        return "Die Daten sind gelöscht."


class Erase(ErasurePage, AccountAction):
    slug = "loeschung"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.is_finished

    def get_customer(self) -> Customer:
        return self.contract.customer
