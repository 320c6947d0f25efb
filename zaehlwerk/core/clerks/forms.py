"""Forms with typed values, and fields with the product's limits, for pages that edit no model directly."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model, QuerySet
from django.utils import timezone

from zaehlwerk.core import form_fields
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.period import Period
from zaehlwerk.core.validators import validate_birthday, validate_day, validate_single_line
from zaehlwerk.core.vocabulary import Term

MOST_EUROS = Decimal("9999999.99")

_Value = TypeVar("_Value")
_Term = TypeVar("_Term", bound=Term)
_Model = TypeVar("_Model", bound=Model)


class Form(forms.Form):
    """A valid form gives each field's value as an attribute: `form.amount`.

    A field that the page has removed reads as if it were left empty.
    """

    template_name = "backoffice/parts/form.html"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})

    # Hidden from mypy, which would otherwise accept every name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in self.base_fields or "cleaned_data" not in vars(self):
                raise AttributeError(f"{type(self).__name__} has no attribute or cleaned field {name!r}")
            if name in self.fields:
                return self.cleaned_data[name]
            return self.base_fields[name].to_python(None)


class Typed(forms.Field, Generic[_Value]):
    """Tells mypy the type of the value that a `Form` gives for this field."""

    if TYPE_CHECKING:

        def __get__(self, form: object, owner: type) -> _Value: ...


def optional(field: Typed[_Value]) -> Typed[_Value | None]:
    """Lets a field be left empty, and tells mypy that its value is then None.

    Texts and ticks take `required=False` instead, since they give "" and False.
    """
    field.required = field.widget.is_required = False
    if isinstance(field, Choice):
        # Otherwise a browser would send the first choice.
        field.choices = [("", "–"), *cast(Any, field.choices)]
    return cast(Typed[_Value | None], field)


class Day(form_fields.GermanDateField, Typed[date]):
    default_validators = [validate_day]

    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class Today(Day):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, initial=timezone.localdate, **options)


class Birthday(Day):
    default_validators = [validate_birthday]


class PeriodForm(Form):
    """Gives its two days as `period`."""

    start = Day("Von")
    end = Day("Bis")
    period: Period

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "start" in values and "end" in values:
            if values["end"] < values["start"]:
                raise ValidationError("Der Zeitraum endet vor seinem Beginn.")
            self.period = values["period"] = Period(values.pop("start"), values.pop("end"))
        return values


class Choice(forms.TypedChoiceField, Typed[_Term]):
    def __init__(self, label: str, terms: Iterable[_Term], **options: Any) -> None:
        by_value = {term.value: term for term in terms}
        choices = [(value, term.label) for value, term in by_value.items()]
        super().__init__(
            label=label, choices=choices, coerce=by_value.__getitem__, empty_value=None, **options
        )


class Choices(forms.TypedMultipleChoiceField, Typed[list[_Value]]):
    """Any number of boxes to tick."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, label: str, labels: dict[_Value, str], **options: Any) -> None:
        by_text = {str(value): value for value in labels}
        choices = [(text, labels[value]) for text, value in by_text.items()]
        super().__init__(label=label, choices=choices, coerce=by_text.__getitem__, **options)


class TextChoice(forms.ChoiceField, Typed[str]):
    def __init__(self, label: str, choices: Iterable[tuple[str, str]] = (), **options: Any) -> None:
        super().__init__(label=label, choices=list(choices), **options)


class NumberChoice(forms.TypedChoiceField, Typed[int]):
    def __init__(self, label: str, choices: Iterable[tuple[int, str]] = (), **options: Any) -> None:
        super().__init__(label=label, choices=list(choices), coerce=int, **options)


class Row(forms.ModelChoiceField[_Model], Typed[_Model]):
    def __init__(self, label: str, rows: QuerySet[_Model], **options: Any) -> None:
        super().__init__(rows, label=label, **{"empty_label": "Bitte wählen", **options})


class Count(form_fields.GermanIntegerField, Typed[int]):
    def __init__(self, label: str, most: int, **options: Any) -> None:
        super().__init__(label=label, **{"min_value": 1, "max_value": most, **options})


class YesNo(forms.TypedChoiceField, Typed[bool]):
    def __init__(self, label: str) -> None:
        choices = [("ja", "Ja"), ("nein", "Nein")]
        super().__init__(label=label, choices=choices, coerce="ja".__eq__, widget=forms.RadioSelect)


class Number(form_fields.GermanDecimalField, Typed[Decimal]):
    def __init__(self, label: str, **options: Any) -> None:
        limits = {"min_value": 0, "max_digits": 14, "decimal_places": 4}
        widget = forms.TextInput({"inputmode": "decimal"})
        super().__init__(label=label, **{**limits, "widget": widget, **options})


class MeterState(Number, form_fields.MeterStateField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, **{"units": ("kWh", "m³"), **options})


class Euros(Number):
    def __init__(self, label: str, **options: Any) -> None:
        limits = {"min_value": Decimal("0.01"), "max_value": MOST_EUROS, "decimal_places": 2}
        super().__init__(f"{label} (€)", **limits | options)


class Line(forms.CharField, Typed[str]):
    default_validators = [validate_single_line]

    def __init__(self, label: str, max_length: int = 200, **options: Any) -> None:
        super().__init__(label=label, max_length=max_length, **options)


class Identifier(Line, form_fields.IdentifierField):
    pass


class Iban(Identifier):
    default_validators = [validate_sepa_iban]

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class Paragraphs(forms.CharField, Typed[str]):
    def __init__(self, label: str, max_length: int = 5000, **options: Any) -> None:
        super().__init__(label=label, max_length=max_length, widget=forms.Textarea({"rows": 5}), **options)


class Tick(forms.BooleanField, Typed[bool]):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, **{"required": False, **options})


class _FileInput(forms.FileInput):
    template_name = "backoffice/parts/file_input.html"


class File(forms.FileField, Typed[UploadedFile]):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label=label, max_length=255, widget=_FileInput, **options)
