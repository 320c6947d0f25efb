"""The forms that mend a Klärfall's cause in place. Left untouched, they change nothing."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.backoffice.readings import ReadingForm, ask_about_readings, store
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.metering.models import CalorificValue, Reading
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.rate_forms import ask_about_one_rate
from zaehlwerk.tariffs.rates import RateCode

READINGS_SHOWN = 6


class Fix(forms.Form):
    permissions: tuple[str, ...] = ()

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.contract = contract

    def save(self, today: date) -> None:
        """Stores what was typed. A form with no fields has nothing to store."""

    def _add(self, row: Any, *names: str) -> None:
        """Stores a new row from these fields, if any of them is filled in."""
        values = {name: self.cleaned_data[name] for name in names}
        if not set(names) & set(self.changed_data):
            return
        if empty := [str(self.fields[name].label) for name in names if values[name] in (None, "")]:
            raise ValidationError(f"Es fehlt noch: {', '.join(empty)}.")
        self._change(row, values)

    @staticmethod
    def _change(row: Any, values: dict[str, Any]) -> None:
        if any(getattr(row, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(row, name, value)
            row.full_clean()
            row.save()


class ReadingFix(Fix):
    permissions = ("metering.add_reading", "metering.change_reading")

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, contract=contract, **kwargs)
        self.new = ReadingForm(*args, contract=contract, **kwargs)
        known = Reading.objects.filter(register__meter__supply_point=contract.supply_point_id)
        latest = known.select_related("register__meter").order_by("-date", "-pk")[:READINGS_SHOWN]
        self.known = {f"reading_{each.pk}": each for each in reversed(latest)}
        for name, each in self.known.items():
            about = f"{each.register}, {each.get_kind_display()}"
            self.fields[name] = forms.MeterState(
                f"Stand am {german.day(each.date)}", last=each.value, initial=each.value, help_text=about
            )
        self.fields |= self.new.fields
        self.headings = {
            next(iter(self.fields)): "Bekannte Stände berichtigen",
            "date": "Neuen Stand erfassen",
        }

    def clean(self) -> None:
        if self.errors:
            return
        self.new.cleaned_data = self.cleaned_data
        # A release stores no reading, and the page refuses it if one was changed.
        if self.data.get("wish") != "release":
            ask_about_readings(self, [*self._corrected(), *self.new.typed_readings()])

    def _corrected(self) -> list[Reading]:
        changed = {name: each for name, each in self.known.items() if name in self.changed_data}
        for name, reading in changed.items():
            reading.value = self.cleaned_data[name]
        return list(changed.values())

    def save(self, today: date) -> None:
        store([*self._corrected(), *self.new.readings(today)])


class GasFix(Fix):
    permissions = ("customers.change_supplypoint", "metering.add_calorificvalue")
    headings = {"state_number": "Verbrauchsstelle", "month": "Brennwert dieses Bezirks nachtragen"}

    state_number = forms.optional(forms.Number("Zustandszahl", decimal_places=6))
    calorific_district = forms.Line("Brennwertbezirk", 60, required=False)
    month = forms.optional(forms.Day("Monat", help_text="Der Erste des Monats."))
    value = forms.optional(forms.Number("Brennwert (kWh/m³)", decimal_places=6))

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, contract=contract, **kwargs)
        point = contract.supply_point
        self.initial = {"state_number": point.state_number, "calorific_district": point.calorific_district}

    def save(self, today: date) -> None:
        point = self.contract.supply_point
        self._change(point, {name: self.cleaned_data[name] for name in self.initial})
        self._add(CalorificValue(district=point.calorific_district), "month", "value")


class RateFix(Fix):
    permissions = ("tariffs.add_statutoryrate",)
    headings = {"code": "Gesetzlichen Satz nachtragen"}

    code = forms.optional(forms.Choice("Abgabe", RateCode))
    valid_from = forms.optional(forms.Day("Gültig ab"))
    valid_to = forms.optional(forms.Day("Gültig bis"))
    value = forms.optional(forms.Number("Satz", decimal_places=5, help_text="Umlagen in ct/kWh, CO₂ in €/t."))
    source = forms.Line("Quelle", required=False)
    confirmed = Confirmation()

    def clean(self) -> None:
        ask_about_one_rate(self)

    def save(self, today: date) -> None:
        if set(self.changed_data) - {"code"}:
            self._add(StatutoryRate(valid_to=self.valid_to), "code", "valid_from", "value", "source")


FIXES: dict[Reason, type[Fix]] = {
    Reason.MISSING_READING: ReadingFix,
    Reason.LOWER_READING: ReadingFix,
    Reason.REVIEW: ReadingFix,
    Reason.MISSING_GAS_FACTOR: GasFix,
    Reason.MISSING_RATE: RateFix,
}
