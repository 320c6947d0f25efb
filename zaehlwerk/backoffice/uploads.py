"""Loading a file in the browser: first a preview, then for real."""

import contextlib
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django import forms as django_forms
from django.core.files.storage import default_storage
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import Report
from zaehlwerk.workflows import exports
from zaehlwerk.workflows.loading.kinds import KINDS, load

FOLDER = "uploads"
KEPT = timedelta(days=1)
PREVIEW_ROWS = 50


class UploadForm(forms.Form):
    kind = django_forms.ChoiceField(label="Inhalt")
    file = django_forms.FileField(label="Datei", max_length=255)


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

    def perform(self, **values: Any) -> HttpResponseBase:
        kind, file, token = values["kind"], values["file"], uuid4().hex
        report = load(kind, file, self.today, dry_run=True)
        _sweep()
        self.request.session[f"upload:{token}"] = kind, default_storage.save(f"{FOLDER}/{token}", file)
        preview = {"name": file.name, "token": token, "report": report, **_table(report)}
        return self.render_to_response(self.get_context_data(preview=preview))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "token" not in request.POST:
            return super().post(request, *args, **kwargs)
        kind, name = request.session.pop(f"upload:{request.POST['token']}", (None, ""))
        if kind not in self.allowed_kinds() or not default_storage.exists(name):
            raise Refusal("Diese Vorschau gilt nicht mehr. Bitte die Datei erneut wählen.")
        with default_storage.open(name) as file:
            report = load(kind, file, self.today)
        default_storage.delete(name)
        return self.done(f"{KINDS[kind].label}: {report.summary()}.", self.back_url())


def _sweep() -> None:
    """Removes files whose preview nobody confirmed."""
    with contextlib.suppress(FileNotFoundError):
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT:
                default_storage.delete(f"{FOLDER}/{name}")


def _table(report: Report) -> dict[str, Any]:
    rows = [
        {key: german.shown(record.get(key)) for key in report.labels}
        for record in report.records[:PREVIEW_ROWS]
    ]
    filled = [key for key in report.labels if any(row[key] for row in rows)]
    return {
        "headers": [report.labels[key] for key in filled],
        "rows": [[row[key] for key in filled] for row in rows],
    }
