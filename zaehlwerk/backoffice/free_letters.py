"""Wording a free letter, to one customer or to a selection."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.crypto import get_random_string

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.archive import render
from zaehlwerk.documents.models import TextBlock
from zaehlwerk.operations.background import tasks
from zaehlwerk.operations.background.letters import as_arguments
from zaehlwerk.workflows.models import ReportKind
from zaehlwerk.workflows.post import free_letters

_SELECTION = "letter_selection"


class LetterForm(forms.Form):
    block = forms.optional(
        forms.Row(
            "Textbaustein", TextBlock.objects.all(), empty_label="–", help_text="Wird an den Text angehängt."
        )
    )
    subject = forms.Line("Betreff", 120, required=False)
    text = forms.Paragraphs(
        "Text", required=False, help_text="Ohne Anrede und Gruß. Eine Leerzeile beginnt einen Absatz."
    )
    by_post = forms.Tick("Immer auf Papier, auch wenn der Kunde E-Mails erhält")

    def draft(self) -> free_letters.Draft:
        if self.block is None:
            return free_letters.Draft(self.subject, self.text, self.by_post)
        text = f"{self.text}\n\n{self.block.text}".strip()
        return free_letters.Draft(self.subject or self.block.title, text, self.by_post)


class _LetterPage(FormPage):
    template_name = "backoffice/free_letter.html"
    form_class = LetterForm
    submit = "Senden"

    def prepare(self, form: Any) -> None:
        form.fields["text"].widget.attrs["rows"] = 14

    def sample_contract(self) -> Contract:
        raise NotImplementedError

    def send(self, draft: free_letters.Draft) -> str | HttpResponseBase:
        raise NotImplementedError

    def process(self, form: LetterForm) -> str | HttpResponseBase:
        draft = form.draft()
        if self.wish == "insert":
            filled = LetterForm(initial=asdict(draft))
            self.prepare(filled)
            return self.render_to_response(self.get_context_data(form=filled))
        letter = draft.for_contract(self.sample_contract(), Supplier.current(), self.today)
        if self.wish == "preview":
            return pdf_response(render(letter), letter.download_name)
        return self.send(draft)


class WriteLetter(_LetterPage, AccountAction):
    slug, title = "brief", "Brief schreiben"
    permission_required = "documents.add_document"

    def sample_contract(self) -> Contract:
        return self.contract

    def send(self, draft: free_letters.Draft) -> str:
        if not free_letters.send(draft, [self.contract.pk], self.today):
            raise Refusal("Die Daten dieses Kunden sind gelöscht.")
        return "Der Brief geht mit dem nächsten Lauf hinaus."


def start_series(request: HttpRequest, contract_ids: QuerySet[Any, int]) -> HttpResponseBase | None:
    """Keeps a list's selection in the session, and leads to the page that words its letter."""
    ids = list(contract_ids[: free_letters.MOST_RECIPIENTS + 1])
    if not 0 < len(ids) <= free_letters.MOST_RECIPIENTS:
        most = german.number(free_letters.MOST_RECIPIENTS)
        messages.error(request, f"Ein Serienbrief geht an 1 bis {most} Verträge. Bitte die Auswahl ändern.")
        return None
    token = get_random_string(12)
    request.session[_SELECTION] = {token: ids}
    return redirect("backoffice:series_letter", token)


class SeriesLetter(_LetterPage):
    title = "Serienbrief"
    permission_required = "documents.send_series"

    @cached_property
    def contract_ids(self) -> list[int]:
        ids: list[int] | None = self.request.session.get(_SELECTION, {}).get(self.kwargs["token"])
        if ids is None:
            raise Refusal("Diese Auswahl gilt nicht mehr. Bitte in der Liste neu auswählen.")
        return ids

    def prepare(self, form: Any) -> None:
        super().prepare(form)
        count = german.count(len(self.contract_ids), "Vertrag", "Verträge")
        self.intro = f"Ausgewählt: {count}. Nicht für Werbung: Einwilligungen werden nicht geprüft."

    def sample_contract(self) -> Contract:
        return get_object_or_404(Contract.objects.with_parties(), pk=self.contract_ids[0])

    def send(self, draft: free_letters.Draft) -> HttpResponseBase:
        arguments = as_arguments(draft, self.contract_ids)
        del self.request.session[_SELECTION]
        return redirect(
            "backoffice:report", tasks.order(ReportKind.LETTERS, self.today, self.clerk, arguments).pk
        )
