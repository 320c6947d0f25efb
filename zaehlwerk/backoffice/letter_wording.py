"""The supplier's own opening and closing words for each kind of letter."""

from functools import cached_property
from typing import Any

from django.http import Http404, HttpResponseBase
from django.urls import reverse

from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.core.clerks.pages import FormPage, Page
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.search_keys import fold
from zaehlwerk.documents.models import LetterKind, LetterWording
from zaehlwerk.documents.models.wording import MOST_OWN_CHARACTERS
from zaehlwerk.workflows.post.samples import sample_pdf

_KINDS = {kind.value: kind for kind in LetterKind if kind.takes_own_words}


class Wordings(Page):
    title = "Brieftexte"
    permission_required = "documents.change_letterwording"
    template_name = "backoffice/wordings.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        stored = LetterWording.objects.in_bulk(field_name="kind")
        kinds = sorted(_KINDS.values(), key=lambda kind: fold(kind.label))
        rows = [(kind.value, kind.label, stored.get(kind)) for kind in kinds]
        return super().get_context_data(rows=rows, **kwargs)


class WordingForm(forms.Form):
    opening = forms.Paragraphs(
        "Einleitung", MOST_OWN_CHARACTERS, required=False, help_text="Steht gleich nach der Anrede."
    )
    closing = forms.Paragraphs(
        "Schlusswort", MOST_OWN_CHARACTERS, required=False, help_text="Steht vor dem Gruß."
    )


class EditWording(FormPage):
    intro = (
        "Gilt für Schreiben, die ab jetzt entstehen. Der Wortlaut dazwischen bleibt fest, "
        "denn er enthält, was das Gesetz verlangt."
    )
    permission_required = "documents.change_letterwording"
    template_name = "backoffice/wording.html"
    form_class = WordingForm

    @cached_property
    def kind(self) -> LetterKind:
        if self.kwargs["kind"] not in _KINDS:
            raise Http404
        return _KINDS[self.kwargs["kind"]]

    def get_title(self) -> str:
        return f"Brieftext: {self.kind.label}"

    def back_url(self) -> str:
        return reverse("backoffice:wordings")

    def get_initial(self) -> dict[str, Any]:
        return dict(LetterWording.objects.filter(kind=self.kind).values("opening", "closing").first() or {})

    def process(self, form: WordingForm) -> str | HttpResponseBase:
        # Refuses while there is no supplier, whose words these would be.
        supplier = Supplier.current()
        if self.wish == "sample":
            return pdf_response(sample_pdf(self.kind, form.opening, form.closing, self.today), "Muster.pdf")
        words = {"opening": form.opening, "closing": form.closing}
        LetterWording.objects.update_or_create(supplier=supplier, kind=self.kind, defaults=words)
        return f"Der Text für „{self.kind.label}“ ist gespeichert."
