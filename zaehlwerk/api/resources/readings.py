import datetime
from typing import Any, Literal, assert_never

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
from zaehlwerk.billing import plausibility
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
    if_odd: Literal["refer", "refuse", "accept"] = Field(
        "refer",
        description="What becomes of an implausible reading: it is stored and referred to a clerk, it is "
        "refused so that you can ask back, or it is stored because you have asked.",
    )


class ReadingOut(Schema):
    meter: str
    date: datetime.date
    values: dict[RegisterName, Figure]
    kind: ReadingKind
    doubt: str | None = Field(None, description="What is implausible about it, in German.")


def _note(body: ReadingIn, token: Token, today: datetime.date) -> ReadingOut:
    meter = named("meter", Meter.objects.select_for_update(no_key=True), number=body.meter)
    registers = {register.name: register for register in meter.registers.all()}
    if body.date > today:
        raise invalid([("date", "Der Ablesetag liegt in der Zukunft.")])
    if body.values.keys() - registers.keys():
        raise invalid([("values", f"Zähler {meter} hat nur {' und '.join(registers)}.")])
    given = [
        Reading(register=registers[name], date=body.date, kind=body.kind, value=value)
        for name, value in body.values.items()
    ]
    new = [reading for reading in given if _is_new(reading)]
    doubt = next(iter(plausibility.doubts(new)), None)
    if doubt:
        _handle(doubt, body, today)
    for reading in new:
        token.save_in_its_name(reading)
    return ReadingOut(**body.model_dump(exclude={"if_odd"}), doubt=doubt.text if doubt else None)


def _handle(doubt: plausibility.Doubt, body: ReadingIn, today: datetime.date) -> None:
    match body.if_odd:
        case "refer":
            plausibility.refer_to_clerk([doubt], today)
        case "refuse":
            raise invalid([("values", doubt.text)])
        case "accept":
            pass
        case _:
            assert_never(body.if_odd)


def _is_new(reading: Reading) -> bool:
    """Checks the reading. As with a file, one that is already there changes nothing."""
    known = reading.register.readings.filter(date=reading.date, kind=reading.kind).first()
    if known is None:
        try:
            reading.full_clean()
        except ValidationError as error:
            raise invalid(model_faults(error, value=f"values.{reading.register.name}")) from error
    elif known.value != reading.value:
        raise ApiError(
            Code.CONFLICT,
            f"Für {known} ist schon {german.number(known.value)} erfasst. "
            "Berichtigen lässt sich das nur im Browser.",
        )
    return known is None


@router.post("/readings", **writes(Scope.READINGS, ReadingOut, "Stores all its registers or none."))
def post_reading(request: Call, response: HttpResponse, body: ReadingIn, key: str = KEY_HEADER) -> Any:
    return once(request, response, key, body, lambda: _note(body, request.auth, timezone.localdate()))
