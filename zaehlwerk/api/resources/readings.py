import datetime
from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils import timezone
from ninja import Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, writes
from zaehlwerk.api.errors import ApiError, Code, invalid, model_faults
from zaehlwerk.api.idempotency import KEY_HEADER, once
from zaehlwerk.api.lookups import named
from zaehlwerk.api.models import Scope, Token
from zaehlwerk.api.values import Day, Figure, Input, MeterState, Name
from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import ReadingKind, RegisterName
from zaehlwerk.metering.models import Meter, Reading

router = Router(tags=["readings"])

_EXAMPLE: Any = {"meter": "1ABC0012345678", "date": "2026-02-10", "values": {"ET": "14210.5"}}


class ReadingIn(Input, json_schema_extra={"examples": [_EXAMPLE]}):
    """A reading to store. `move_in` holds for the start of its day, every other kind for the end."""

    meter: Name
    date: Day
    values: dict[RegisterName, MeterState] = Field(min_length=1, description="By register.")
    # Ausbau and Einbau belong to an exchange of meters.
    kind: Literal["customer", "operator", "move_in", "move_out"] = "customer"


class ReadingOut(Schema):
    meter: str
    date: datetime.date
    values: dict[RegisterName, Figure]
    kind: ReadingKind


def _note(body: ReadingIn, token: Token, today: datetime.date) -> ReadingOut:
    meter = named("meter", Meter.objects.select_for_update(no_key=True), number=body.meter)
    registers = {register.name: register for register in meter.registers.all()}
    if body.date > today:
        raise invalid([("date", "Der Ablesetag liegt in der Zukunft.")])
    if body.values.keys() - registers.keys():
        raise invalid([("values", f"Zähler {meter} hat nur {' und '.join(registers)}.")])
    for name, value in body.values.items():
        _store(Reading(register=registers[name], date=body.date, kind=body.kind, value=value), token)
    return ReadingOut(**body.model_dump())


def _store(reading: Reading, token: Token) -> None:
    """Stores a reading. As with a file, a reading that is already there changes nothing."""
    known = reading.register.readings.filter(date=reading.date, kind=reading.kind).first()
    if known is None:
        try:
            reading.full_clean()
        except ValidationError as error:
            raise invalid(model_faults(error, value=f"values.{reading.register.name}")) from error
        token.save_in_its_name(reading)
    elif known.value != reading.value:
        raise ApiError(
            Code.CONFLICT,
            f"Für {known} ist schon {german.number(known.value)} erfasst. "
            "Berichtigen lässt sich das nur im Browser.",
        )


@router.post("/readings", **writes(Scope.READINGS, ReadingOut, "Stores all its registers or none."))
def post_reading(request: Call, response: HttpResponse, body: ReadingIn, key: str = KEY_HEADER) -> Any:
    return once(request, response, key, body, lambda: _note(body, request.auth, timezone.localdate()))
