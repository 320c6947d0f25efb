"""Form fields with the product's limits, for pages that edit no model directly."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from zaehlwerk.core.fields import GermanDecimalField
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.period import Period
from zaehlwerk.core.validators import validate_day, validate_single_line
from zaehlwerk.core.vocabulary import Term

MOST_EUROS = Decimal("9999999.99")


class Form(forms.Form):
    template_name = "backoffice/parts/form.html"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})


class Day(forms.DateField):
    default_validators = [validate_day]

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class Today(Day):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, initial=timezone.localdate, **options)


class PeriodForm(Form):
    """Gives its two days as `period`."""

    start = Day("Von")
    end = Day("Bis")

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "start" in values and "end" in values:
            if values["end"] < values["start"]:
                raise ValidationError("Der Zeitraum endet vor seinem Beginn.")
            values["period"] = Period(values.pop("start"), values.pop("end"))
        return values


class Choice(forms.TypedChoiceField):
    def __init__(self, label: str, terms: Iterable[Term], **options: Any) -> None:
        by_value = {term.value: term for term in terms}
        choices = [(value, term.label) for value, term in by_value.items()]
        super().__init__(label=label, choices=choices, coerce=by_value.__getitem__, **options)


class Row(forms.ModelChoiceField[Any]):
    def __init__(self, label: str, rows: QuerySet[Any]) -> None:
        super().__init__(rows, label=label, empty_label="Bitte wählen")


class Count(forms.IntegerField):
    def __init__(self, label: str, most: int, **options: Any) -> None:
        super().__init__(label=label, min_value=1, max_value=most, **options)


class YesNo(forms.TypedChoiceField):
    def __init__(self, label: str) -> None:
        choices = [("ja", "Ja"), ("nein", "Nein")]
        super().__init__(label=label, choices=choices, coerce="ja".__eq__, widget=forms.RadioSelect)


class Number(GermanDecimalField):
    def __init__(self, label: str, **options: Any) -> None:
        options = {"min_value": 0, "max_digits": 14, "decimal_places": 4, **options}
        super().__init__(label=label, widget=forms.TextInput({"inputmode": "decimal"}), **options)


class Euros(Number):
    def __init__(self, label: str, **options: Any) -> None:
        limits = {"min_value": Decimal("0.01"), "max_value": MOST_EUROS, "decimal_places": 2}
        super().__init__(f"{label} (€)", **limits | options)


class Line(forms.CharField):
    default_validators = [validate_single_line]

    def __init__(self, label: str, max_length: int = 200, **options: Any) -> None:
        super().__init__(label=label, max_length=max_length, **options)


class Iban(Line):
    default_validators = [validate_sepa_iban]

    def to_python(self, value: Any) -> str:
        return "".join((super().to_python(value) or "").split()).upper()


class Paragraphs(forms.CharField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, max_length=5000, widget=forms.Textarea({"rows": 5}), **options)


class Tick(forms.BooleanField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, **{"required": False, **options})
