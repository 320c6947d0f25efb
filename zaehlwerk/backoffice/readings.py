"""Entering readings, on the account and in a Klärfall."""

import datetime
from typing import Any

from django import forms as django_forms
from django.db.models import OuterRef, Subquery

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.metering.models import Reading, Register


class ReadingForm(forms.Form):
    """With a field for each register that the next bill needs."""

    date = forms.Today("Abgelesen am")
    kind = django_forms.ChoiceField(label="Art", choices=ReadingKind.choices, initial=ReadingKind.CUSTOMER)

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        last = Reading.objects.filter(register=OuterRef("pk")).order_by("-date")[:1]
        registers: Any = (
            Register.objects.filter(meter__supply_point=contract.supply_point_id)
            .exclude(meter__removed_on__lt=contract.unbilled_from)
            .select_related("meter")
            .annotate(last_value=Subquery(last.values("value")), last_day=Subquery(last.values("date")))
        )
        self.registers = {f"register_{each.pk}": each for each in registers}
        for name, each in self.registers.items():
            hint = (
                each.last_day and f"Zuletzt {german.number(each.last_value)} am {german.day(each.last_day)}."
            )
            self.fields[name] = forms.Number(f"Stand {each}", required=False, help_text=hint or "")

    def readings(self, today: datetime.date) -> list[Reading]:
        values = self.cleaned_data
        given = [
            Reading(register=register, date=values["date"], value=values[name], kind=values["kind"])
            for name, register in self.registers.items()
            if values[name] is not None
        ]
        if given and values["date"] > today:
            raise Refusal("Der Ablesetag liegt in der Zukunft.")
        return given


def store(readings: list[Reading]) -> None:
    for reading in readings:
        reading.full_clean()
        reading.save()
