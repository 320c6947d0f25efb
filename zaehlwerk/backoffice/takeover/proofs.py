"""Ordering the reconciliation and the parallel run."""

from typing import Any, ClassVar

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from zaehlwerk.backoffice import kept_files
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.files import read_limited
from zaehlwerk.core.tables.sheets import MAX_BYTES
from zaehlwerk.operations.background import tasks
from zaehlwerk.workflows.models import ReportKind


class _ProofPage(FormPage):
    kind: ClassVar[ReportKind]
    permission_required = "workflows.view_report"
    template_name = "backoffice/takeover/proof.html"

    def back_url(self) -> str:
        return reverse("backoffice:takeover")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "token" in request.POST:
            return self._order(kept_files.find(request, request.POST["token"]))
        return super().post(request, *args, **kwargs)

    def order(self, file: UploadedFile | None) -> HttpResponseBase:
        if file is None:
            return self._order(None)
        read_limited(file, MAX_BYTES)
        return self._order(kept_files.keep(self.request, self.kind, file, self.today))

    def _order(self, kept: kept_files.KeptFile | None) -> HttpResponseBase:
        arguments = [kept.kind, kept.name, kept.token] if kept else []
        return redirect("backoffice:report", tasks.order(self.kind, self.today, self.clerk, arguments).pk)


class ReconcileForm(forms.Form):
    file = forms.optional(forms.File("Saldenliste des Altsystems"))


class Reconcile(_ProofPage):
    kind, title, submit = ReportKind.RECONCILE, "Übernahme abstimmen", "Abstimmen"
    intro = (
        "Zählwerk zählt und summiert, was übernommen wurde, und nennt die Eröffnungsbestände für das "
        "Hauptbuch. "
        "Mit einer Tabelle aus Vertragskonto und Saldo prüft es auch jedes Konto."
    )
    form_class = ReconcileForm

    def process(self, form: ReconcileForm) -> HttpResponseBase:
        return self.order(form.file)


class CompareForm(forms.Form):
    file = forms.File("Rechnungen des Altsystems")


class Compare(_ProofPage):
    kind, title, submit = ReportKind.COMPARE, "Parallellauf", "Nachrechnen"
    intro = (
        "Zählwerk rechnet jede Zeile aus Vertragskonto, Von, Bis, kWh und Brutto nach und nennt zu jeder "
        "Abweichung die vermutliche Ursache. Gespeichert wird nichts."
    )
    form_class = CompareForm

    def process(self, form: CompareForm) -> HttpResponseBase:
        return self.order(form.file)
