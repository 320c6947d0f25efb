"""Words the values on a row's page of changes as its form does."""

from typing import Any

from simple_history.models import DeletedObject, ModelChange
from simple_history.template_utils import HistoricalRecordContextHelper

from zaehlwerk.core import german


class GermanValues(HistoricalRecordContextHelper):
    def prepare_delta_change_value(self, change: ModelChange, value: Any) -> str:
        if isinstance(value, DeletedObject):
            return "–" if value.pk is None else "gelöscht"
        if value is None or value == "":
            return "–"
        labels = self.model._meta.get_field(change.field).flatchoices
        return next((str(label) for key, label in labels if key == value), german.shown(value))
