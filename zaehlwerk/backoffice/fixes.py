"""The forms that mend a Klärfall's cause in place. Left untouched, they change nothing."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.backoffice.readings import ReadingForm, store
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.metering.models import CalorificValue, Reading
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.rates import RateCode

READINGS_SHOWN = 6


class Fix(forms.Form):
    permissions: tuple[str, ...] = ()

    def __init__(self, *args: Any, contract: Contract, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.contract = contract

    def save(self, today: date) -> None:
        """With no fields, there is nothing to store before the job is tried again."""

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
            self.fields[name] = forms.Number(
                f"Stand am {german.day(each.date)}", initial=each.value, help_text=about
            )
        self.fields |= self.new.fields
        self.headings = {
            next(iter(self.fields)): "Bekannte Stände berichtigen",
            "date": "Neuen Stand erfassen",
        }

    def save(self, today: date) -> None:
        for name, reading in self.known.items():
            self._change(reading, {"value": self.cleaned_data[name]})
        self.new.full_clean()
        store(self.new.readings(today))


class GasFix(Fix):
    permissions = ("customers.change_supplypoint", "metering.add_calorificvalue")
    headings = {"state_number": "Verbrauchsstelle", "month": "Brennwert dieses Bezirks nachtragen"}

    state_number = forms.Number("Zustandszahl", required=False, decimal_places=6)
    calorific_district = forms.Line("Brennwertbezirk", 60, required=False)
    month = forms.Day("Monat", required=False, help_text="Der Erste des Monats.")
    value = forms.Number("Brennwert (kWh/m³)", required=False, decimal_places=6)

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

    code = forms.Choice("Abgabe", RateCode, required=False)
    valid_from = forms.Day("Gültig ab", required=False)
    valid_to = forms.Day("Gültig bis", required=False)
    value = forms.Number("Satz", required=False, decimal_places=5, help_text="Umlagen in ct/kWh, CO₂ in €/t.")
    source = forms.Line("Quelle", required=False)

    def save(self, today: date) -> None:
        if set(self.changed_data) - {"code"}:
            self._add(
                StatutoryRate(valid_to=self.cleaned_data["valid_to"]), "code", "valid_from", "value", "source"
            )


FIXES: dict[Reason, type[Fix]] = {
    Reason.MISSING_READING: ReadingFix,
    Reason.LOWER_READING: ReadingFix,
    Reason.REVIEW: ReadingFix,
    Reason.MISSING_GAS_FACTOR: GasFix,
    Reason.MISSING_RATE: RateFix,
}
