"""Asks for a reason when a clerk changes a field that contracts or bills already rest on."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminTextInputWidget

from zaehlwerk.core.clerks.admins import MasterDataAdmin

REASON = "correction_reason"
BILLS_REST_ON_IT = "Hierauf beruhen Rechnungen. Sie ändern sich erst durch ein Storno auf dem Vertragskonto."
CONTRACTS_REST_ON_IT = (
    "Das gilt auch für laufende Verträge. Ändern Sie hier nur, was falsch eingetragen war; "
    "neue Konditionen brauchen einen neuen Tarif oder neue Bedingungen."
)


class CorrectionForm(forms.ModelForm[Any]):
    needs_reason: Collection[str] = ()

    # As long as the history's column.
    correction_reason = forms.CharField(
        label="Grund der Berichtigung", max_length=100, required=False, widget=UnfoldAdminTextInputWidget
    )

    def clean(self) -> dict[str, Any] | None:
        changed = [str(self.fields[name].label) for name in self.changed_data if name in self.needs_reason]
        if changed and not self.cleaned_data.get(REASON):
            self.add_error(REASON, f"Sie ändern: {', '.join(changed)}. Bitte geben Sie den Grund an.")
        return super().clean()


class CorrectableAdmin(MasterDataAdmin):
    """Once a row `is_relied_on`, a change to a field in `needs_reason` is logged with its reason."""

    form = CorrectionForm
    needs_reason: Collection[str] = ()
    correction_advice = ""

    def is_relied_on(self, obj: Any) -> bool:
        raise NotImplementedError

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [name for name in super().get_fields(request, obj) if name != REASON]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fieldsets = list(super().get_fieldsets(request, obj))
        if obj and self.is_relied_on(obj) and self.has_change_permission(request, obj):
            fieldsets.append(("Berichtigung", {"description": self.correction_advice, "fields": [REASON]}))
        return fieldsets

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form_class = super().get_form(request, obj, change, **kwargs)
        if obj and self.is_relied_on(obj):
            form_class.needs_reason = self.needs_reason
        return form_class

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        # django-simple-history stores this attribute with the change.
        obj._change_reason = form.cleaned_data.get(REASON) or None
        super().save_model(request, obj, form, change)
