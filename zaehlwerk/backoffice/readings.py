"""Entering readings, on the account and in a Klärfall."""

import datetime
from collections.abc import Sequence
from typing import Any

from django.db.models import OuterRef, Subquery
from django.forms import BaseForm

from zaehlwerk.billing import plausibility
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.metering.models import Reading, Register


class ReadingForm(forms.Form):
    """With a field for each register that the next bill needs."""

    date = forms.Today("Abgelesen am")
    kind = forms.Choice("Art", ReadingKind, initial=ReadingKind.CUSTOMER)
    confirmed = Confirmation()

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
            self.fields[name] = forms.MeterState(
                f"Stand {each}", last=each.last_value, required=False, help_text=hint or ""
            )
        self.order_fields(["date", "kind", *self.registers, "confirmed"])

    def clean(self) -> None:
        if not self.errors:
            ask_about_readings(self, self.typed_readings())

    def typed_readings(self) -> list[Reading]:
        values = self.cleaned_data
        return [
            Reading(register=register, date=self.date, value=values[name], kind=self.kind)
            for name, register in self.registers.items()
            if values[name] is not None
        ]

    def readings(self, today: datetime.date) -> list[Reading]:
        given = self.typed_readings()
        if given and self.date > today:
            raise Refusal("Der Ablesetag liegt in der Zukunft.")
        return given


def ask_about_readings(form: BaseForm, readings: Sequence[Reading]) -> None:
    """Asks back about implausible readings, while the customer is still on the phone."""
    # The model's own checks refuse these with a better message.
    possible = [each for each in readings if each.value < 10**each.register.meter.digits]
    ask_back(form, plausibility.doubts(possible), "Bitte nachfragen und berichtigen, oder bestätigen.")


def store(readings: list[Reading]) -> None:
    for reading in readings:
        reading.full_clean()
        reading.save()
