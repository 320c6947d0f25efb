"""Entering readings, on the account and in a Klärfall."""

import datetime
from collections.abc import Sequence
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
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
        registers = Register.objects.filter(meter__supply_point=contract.supply_point_id)
        self.registers = add_register_fields(
            self, registers.exclude(meter__removed_on__lt=contract.unbilled_from)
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


def add_register_fields(form: BaseForm, registers: QuerySet[Register]) -> dict[str, Register]:
    """Adds an optional field for each register's state, and returns the registers by field name."""
    last = Reading.objects.filter(register=OuterRef("pk")).order_by("-date")[:1]
    with_last: Any = registers.select_related("meter").annotate(
        last_value=Subquery(last.values("value")), last_day=Subquery(last.values("date"))
    )
    by_name = {f"register_{each.pk}": each for each in with_last}
    for name, each in by_name.items():
        hint = each.last_day and f"Zuletzt {german.number(each.last_value)} am {german.day(each.last_day)}."
        form.fields[name] = forms.MeterState(
            f"Stand {each}", last=each.last_value, required=False, help_text=hint or ""
        )
    return by_name


def ask_about_readings(form: BaseForm, readings: Sequence[Reading], *other_questions: str) -> None:
    """Asks back about implausible readings, while the customer is still on the phone."""
    # The model's own checks refuse these with a better message.
    possible = [each for each in readings if each.value < 10**each.register.meter.digits]
    questions = [*plausibility.doubts(possible), *other_questions]
    ask_back(form, questions, "Bitte nachfragen und berichtigen, oder bestätigen.")


def store(readings: list[Reading]) -> None:
    for reading in readings:
        reading.full_clean()
        reading.save()
