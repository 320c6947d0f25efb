"""The types that requests and answers are made of."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from django.db import models
from djmoney.money import Money
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    StringConstraints,
    WithJsonSchema,
)
from pydantic_core.core_schema import no_info_before_validator_function

from zaehlwerk.core.period import EARLIEST, LATEST


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)


def like(model: type[models.Model], name: str, **limits: Any) -> Any:
    """Returns a schema field with the label, length and default of the model's field."""
    field: Any = model._meta.get_field(name)
    default = field.get_default() if field.has_default() else None if field.blank else ...
    length = {"max_length": field.max_length} if field.max_length and not field.choices else {}
    return Field(default, description=f"{field.verbose_name}. {field.help_text}".strip(), **length | limits)


def _day(value: Any) -> date:
    """Parses an ISO date. Left alone, pydantic would take a number as a timestamp."""
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        with suppress(ValueError):
            if EARLIEST <= (day := date.fromisoformat(value)) <= LATEST:
                return day
    raise ValueError(f"Erwartet wird ein Datum wie 2026-02-10, von {EARLIEST.year} bis {LATEST.year}.")


def _decimal(digits: int, places: int) -> GetPydanticSchema:
    """Returns the schema of a decimal given as a string or a number, never negative and never rounded."""
    pattern, step = rf"^[0-9]{{1,{digits}}}(\.[0-9]{{1,{places}}})?$", Decimal(1).scaleb(-places)

    def parse(value: Any) -> Decimal:
        is_number = type(value) in (int, Decimal) and 0 <= value < 10**digits
        if is_number or (isinstance(value, str) and re.fullmatch(pattern, value)):
            number = abs(Decimal(value).quantize(step))
            if number == Decimal(value):
                return number
        raise ValueError(
            f"Erwartet wird eine Zahl ab 0 wie 1234.5, mit höchstens {digits} Stellen vor dem Punkt "
            f"und {places} danach."
        )

    shapes = [
        {"type": "string", "pattern": pattern},
        {"type": "number", "minimum": 0, "exclusiveMaximum": 10**digits, "multipleOf": float(step)},
    ]
    return GetPydanticSchema(
        lambda source, handler: no_info_before_validator_function(parse, handler(source)),
        lambda schema, handler: {"anyOf": shapes},
    )


Text = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]*$")]
Name = Annotated[Text, StringConstraints(min_length=1, max_length=40)]
Day = Annotated[date, BeforeValidator(_day)]
Id = Annotated[int, Field(ge=1, le=2**53)]
EurosIn = Annotated[Decimal, _decimal(7, 2)]
MeterState = Annotated[Decimal, _decimal(10, 4)]
Kilowatts = Annotated[Decimal, _decimal(5, 3)]
StateNumber = Annotated[Decimal, _decimal(1, 6)]

Euros = Annotated[
    Decimal,
    BeforeValidator(lambda value: value.amount if isinstance(value, Money) else value),
    PlainSerializer(lambda value: f"{value + 0:.2f}"),
    WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+\.[0-9]{2}$", "examples": ["131.80"]}),
]
Figure = Annotated[
    Decimal,
    PlainSerializer(lambda value: f"{value.normalize():f}"),
    WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "examples": ["32.77"]}),
]
