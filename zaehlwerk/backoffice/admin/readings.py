from typing import Any, cast

from django.contrib import admin
from django.db import models
from django.forms import ModelForm
from django.utils import timezone

from zaehlwerk.backoffice.readings import ask_about_readings
from zaehlwerk.core.clerks.admins import FORM_FIELDS, MasterDataAdmin, figure
from zaehlwerk.core.clerks.asking_back import Confirmation
from zaehlwerk.core.form_fields import MeterStateField
from zaehlwerk.metering.models import Reading


class ReadingRowForm(ModelForm[Reading]):
    confirmed = Confirmation()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        register_id = str(self.data.get("register", ""))
        if "value" in self.fields and register_id.isdecimal():
            latest = Reading.objects.filter(register=int(register_id[:18])).order_by("date").last()
            cast(MeterStateField, self.fields["value"]).last = latest.value if latest else None

    def clean(self) -> None:
        super().clean()
        if self.errors or not self.has_changed():
            return
        if self.cleaned_data["date"] > timezone.localdate():
            self.add_error("date", "Der Ablesetag liegt in der Zukunft.")
            return
        typed = {name: self.cleaned_data[name] for name in ("register", "date", "value", "kind")}
        ask_about_readings(self, [Reading(pk=self.instance.pk, **typed)])


@admin.register(Reading)
class ReadingAdmin(MasterDataAdmin):
    list_display = ("register", "date", figure("value", "Stand"), "kind")
    list_filter = ("kind",)
    list_select_related = ("register__meter",)
    search_fields = ("register__meter__number",)
    autocomplete_fields = ("register",)
    form = ReadingRowForm
    formfield_overrides = FORM_FIELDS | {
        models.DecimalField: FORM_FIELDS[models.DecimalField] | {"form_class": MeterStateField}
    }
