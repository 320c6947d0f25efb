from typing import Any

from django.http import HttpRequest

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Note
from zaehlwerk.core.clerks import forms


class NoteForm(forms.Form):
    text = forms.Paragraphs("Notiz")
    pinned = forms.Tick("Oben anheften")


class WriteNote(AccountAction):
    slug, title = "notiz", "Notiz"
    intro = "Auch Notizen gehören zu der Auskunft, die der Kunde verlangen kann (Art. 15 DSGVO)."
    permission_required = "contracts.add_note"
    form_class = NoteForm

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (unpin := request.POST.get("unpin", "")[:18]).isdecimal():
            self.contract.notes.filter(pk=unpin).update(pinned=False)
            return self.done("Die Notiz steht nur noch im Verlauf.", self.back_url())
        return super().post(request, *args, **kwargs)

    def process(self, form: NoteForm) -> str:
        Note.objects.create(
            contract=self.contract, date=self.today, user=self.clerk, text=form.text, pinned=form.pinned
        )
        return "Die Notiz ist gespeichert."
