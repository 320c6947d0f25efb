"""Loading a file in the browser: first a preview, then for real."""

import contextlib
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.core.files.storage import default_storage
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import read_limited
from zaehlwerk.imports.kinds import KINDS, load
from zaehlwerk.operations.background import tasks, uploads
from zaehlwerk.reports import exports
from zaehlwerk.workflows.models import ReportKind

FOLDER = "uploads"
KEPT = timedelta(days=1)
# Bytes. A larger file is read in the background.
MAX_BYTES_IN_REQUEST = 200_000


class UploadForm(forms.Form):
    kind = forms.TextChoice("Inhalt")
    file = forms.File("Datei")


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
            exports={name: KINDS[name].label for name in exports.SOURCES}, **kwargs
        )

    def process(self, form: UploadForm) -> HttpResponseBase:
        kind, file, token = form.kind, form.file, uuid4().hex
        read_limited(file, KINDS[kind].max_bytes)
        file.seek(0)
        report = (
            load(kind, file, self.today, dry_run=True) if (file.size or 0) <= MAX_BYTES_IN_REQUEST else None
        )
        _sweep()
        name = default_storage.save(f"{FOLDER}/{token}", file)
        self.request.session[f"upload:{token}"] = kind, name
        if report is None:
            return self._in_background(ReportKind.PREVIEW, kind, name, token)
        preview = {
            "name": file.name,
            "token": token,
            "report": report,
            "table": uploads.first_records(report),
        }
        return self.render_to_response(self.get_context_data(preview=preview))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "token" not in request.POST:
            return super().post(request, *args, **kwargs)
        kind, name = request.session.pop(f"upload:{request.POST['token']}", (None, ""))
        if kind not in self.allowed_kinds() or not default_storage.exists(name):
            raise Refusal(uploads.STALE_PREVIEW)
        if default_storage.size(name) > MAX_BYTES_IN_REQUEST:
            return self._in_background(ReportKind.UPLOAD, kind, name)
        return self.done(uploads.load_upload(kind, name, self.today), self.back_url())

    def _in_background(self, work: ReportKind, *arguments: str) -> HttpResponseBase:
        return redirect("backoffice:report", tasks.order(work, self.today, self.clerk, arguments).pk)


def _sweep() -> None:
    """Removes files whose preview nobody confirmed."""
    with contextlib.suppress(FileNotFoundError):
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT:
                default_storage.delete(f"{FOLDER}/{name}")
