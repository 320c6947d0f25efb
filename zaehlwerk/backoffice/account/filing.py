"""Filing what has come in."""

from typing import Any

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.documents.models import FiledDocument
from zaehlwerk.workflows.post import filing


class FilingForm(forms.Form):
    file = forms.File("Datei", help_text=filing.LIMITS)
    title = forms.Line("Bezeichnung", 120)
    received_on = forms.Today("Eingang")


class FileAway(AccountAction):
    slug, title, submit = "ablage", "Dokument ablegen", "Ablegen"
    permission_required = "documents.add_fileddocument"
    form_class = FilingForm

    def process(self, form: FilingForm) -> str:
        filed = filing.file_away(self.contract.pk, form.file, form.title, form.received_on, self.today)
        return f"„{filed.title}“ ist abgelegt."


class RemovalForm(forms.Form):
    document = forms.Row("Dokument", FiledDocument.objects.none())
    reason = forms.Line("Grund", 300)


class RemoveFiled(AccountAction):
    slug, title, submit = "ablage-entfernen", "Abgelegtes Dokument entfernen", "Endgültig entfernen"
    intro = "Für Dokumente, die nicht zu diesem Konto gehören."
    permission_required = "documents.delete_fileddocument"
    form_class = RemovalForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.filed.exists()

    def prepare(self, form: Any) -> None:
        form.fields["document"].queryset = self.contract.filed.order_by("-date")

    def process(self, form: RemovalForm) -> str:
        filing.remove(form.document, form.reason, self.today)
        return "Das Dokument ist entfernt."
