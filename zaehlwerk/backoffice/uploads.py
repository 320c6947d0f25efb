"""Loading a file in the browser: first a preview, then for real."""

from datetime import date
from pathlib import PurePosixPath
from typing import Any

from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from zaehlwerk.backoffice import kept_files
from zaehlwerk.backoffice.kept_files import KeptFile
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import attachment
from zaehlwerk.core.clerks.pages import FormPage, Page
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import read_limited
from zaehlwerk.core.tables import workbook
from zaehlwerk.imports.kinds import KINDS
from zaehlwerk.operations.background import tasks, uploads
from zaehlwerk.reports import exports
from zaehlwerk.takeovers.models import LoadKind
from zaehlwerk.workflows.models import ReportKind

# Bytes. A larger file is read in the background.
MAX_BYTES_IN_REQUEST = 200_000


class UploadForm(forms.Form):
    kind = forms.TextChoice("Inhalt")
    file = forms.File("Datei")
    day = forms.optional(
        forms.Day(
            "Tag der Übernahme",
            help_text="Nur für Verträge, offene Posten, Ratenpläne und frühere Rechnungen. Leer: heute.",
        )
    )


class Upload(FormPage):
    title = "Dateien laden"
    intro = "Sie sehen zuerst, wie Zählwerk die Datei versteht. Gespeichert wird sie ganz oder gar nicht."
    submit = "Vorschau zeigen"
    template_name = "backoffice/upload.html"
    form_class = UploadForm

    def allowed_kinds(self) -> dict[str, str]:
        return {
            name: kind.label for name, kind in KINDS.items() if self.request.user.has_perm(kind.permission)
        }

    def has_permission(self) -> bool:
        return bool(self.allowed_kinds())

    def back_url(self) -> str:
        return reverse("backoffice:upload")

    def prepare(self, form: Any) -> None:
        form.fields["kind"].choices = self.allowed_kinds().items()
        form.initial["kind"] = self.request.GET.get("inhalt")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            exports={name: KINDS[name].label for name in exports.SOURCES},
            templates={name: kind.label for name, kind in KINDS.items() if kind.table},
            **kwargs,
        )

    def process(self, form: UploadForm) -> HttpResponseBase:
        if form.day and form.kind not in tuple(LoadKind):
            raise Refusal("Einen Tag der Übernahme hat diese Datei nicht. Bitte das Feld leeren.")
        if form.day and form.day > self.today:
            raise Refusal("Der Tag der Übernahme liegt in der Zukunft.")
        read_limited(form.file, KINDS[form.kind].max_bytes)
        return self._preview(
            kept_files.keep(self.request, form.kind, form.file, form.day or self.today), form
        )

    def _preview(self, kept: KeptFile, form: UploadForm) -> HttpResponseBase:
        if default_storage.size(kept.name) > MAX_BYTES_IN_REQUEST:
            return self._in_background(ReportKind.PREVIEW, kept, kept.token)
        try:
            report = uploads.dry_run(kept.kind, kept.name, self._day(kept))
        except Refusal as refusal:
            return self.render_to_response(self.get_context_data(form=form, kept=kept, refusal=str(refusal)))
        preview = {
            "name": PurePosixPath(kept.name).name.partition("-")[2],
            "token": kept.token,
            "report": report,
            "table": uploads.first_records(report),
        }
        return self.render_to_response(self.get_context_data(preview=preview, kept=kept))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "token" not in request.POST:
            return super().post(request, *args, **kwargs)
        kept = kept_files.find(request, request.POST["token"])
        if kept.kind not in self.allowed_kinds():
            raise Refusal(uploads.STALE_PREVIEW)
        if self.wish == "preview":
            form = UploadForm()
            self.prepare(form)
            return self._preview(kept, form)
        kept_files.forget(request, kept)
        if default_storage.size(kept.name) > MAX_BYTES_IN_REQUEST:
            return self._in_background(ReportKind.UPLOAD, kept)
        return self.done(uploads.load_upload(kept.kind, kept.name, self._day(kept)), self.back_url())

    def _day(self, kept: KeptFile) -> date:
        return kept.day if kept.kind in tuple(LoadKind) else self.today

    def _in_background(self, work: ReportKind, kept: KeptFile, *further: str) -> HttpResponseBase:
        report = tasks.order(work, self._day(kept), self.clerk, [kept.kind, kept.name, *further])
        return redirect("backoffice:report", report.pk)


class BadRowsFile(Page):
    permission_required = "workflows.view_report"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        kept = kept_files.find(request, kwargs["token"])
        if not kept.has_bad_rows:
            raise Refusal("Diese Datei hat keine fehlerhaften Zeilen.")
        return FileResponse(
            default_storage.open(uploads.errors_name(kept.name)),
            as_attachment=True,
            filename="Fehlerhafte Zeilen.xlsx",
        )


class TemplateFile(Page):
    permission_required = "contracts.view_contract"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (table := kept_files.TABLES.get(kwargs["kind"])) is None:
            raise Http404
        return attachment(
            table(self.today).template(), f"Vorlage {kwargs['kind']}.xlsx", workbook.CONTENT_TYPE
        )
