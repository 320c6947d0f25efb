"""The one shape of every error."""

import logging
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, SuspiciousOperation, ValidationError
from django.db import OperationalError
from django.http import HttpRequest, JsonResponse
from ninja import Schema, errors

from zaehlwerk.core.errors import Obstacle, Refusal

logger = logging.getLogger(__name__)


class Code(Enum):
    MALFORMED = 400, "malformed"
    UNAUTHENTICATED = 401, "unauthenticated"
    FORBIDDEN = 403, "forbidden"
    NOT_FOUND = 404, "not_found"
    METHOD_NOT_ALLOWED = 405, "method_not_allowed"
    CONFLICT = 409, "conflict"
    KEY_REUSED = 409, "key_reused"
    ERASED = 410, "erased"
    LENGTH_REQUIRED = 411, "length_required"
    TOO_LARGE = 413, "too_large"
    NOT_JSON = 415, "not_json"
    INVALID = 422, "invalid"
    REFUSED = 422, "refused"
    RATE_LIMITED = 429, "rate_limited"
    INTERNAL = 500, "internal"
    UNAVAILABLE = 503, "unavailable"

    def __init__(self, status: int, word: str) -> None:
        self.status, self.word = status, word


class FieldError(Schema):
    field: str
    message: str


class Error(Schema):
    """An error as the API sends it. `code` is for programs and `message`, in German, for people."""

    code: str
    message: str
    fields: list[FieldError]


class ApiError(Exception):
    def __init__(
        self,
        code: Code,
        message: str,
        fields: Iterable[tuple[str, str]] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message)
        self.code, self.fields, self.headers = code, list(fields), dict(headers or {})

    def response(self) -> JsonResponse:
        fields = [{"field": field, "message": message} for field, message in self.fields]
        challenge = {"WWW-Authenticate": "Bearer"} if self.code is Code.UNAUTHENTICATED else {}
        return JsonResponse(
            {"code": self.code.word, "message": str(self), "fields": fields},
            status=self.code.status,
            headers=challenge | self.headers,
            json_dumps_params={"ensure_ascii": False},
        )


def invalid(faults: Iterable[tuple[str, str]]) -> ApiError:
    """Takes fields with their messages; a fault of the whole has no field."""
    found = list(faults)
    message = " ".join(f"{field}: {text}" if field else text for field, text in found)
    return ApiError(Code.INVALID, message, (fault for fault in found if fault[0]))


def model_faults(error: ValidationError, **renamed: str) -> list[tuple[str, str]]:
    names = {NON_FIELD_ERRORS: "", **renamed}
    return [(names.get(field, field), text) for field, texts in error.message_dict.items() for text in texts]


def respond(request: HttpRequest, error: Any) -> JsonResponse:
    return _translated(request, error).response()


def _translated(request: HttpRequest, error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case errors.AuthenticationError():
            return ApiError(Code.UNAUTHENTICATED, "Bitte ein Token senden: Authorization: Bearer …")
        case errors.HttpError(__cause__=ApiError() as cause):
            # This is how django-ninja passes on what the parser raised.
            return cause
        case errors.ValidationError():
            return invalid(map(_fault, error.errors))
        case ValidationError():
            return invalid(model_faults(error))
        case Refusal() | Obstacle():
            return ApiError(Code.REFUSED, str(error))
        case SuspiciousOperation():
            return ApiError(Code.MALFORMED, "Die Anfrage hat zu viele oder unzulässige Angaben.")
    logger.error("%s %s failed", request.method, request.path, exc_info=error)
    if isinstance(error, OperationalError):
        return ApiError(Code.UNAVAILABLE, "Die Datenbank ist gerade nicht nutzbar. Bitte später wiederholen.")
    return ApiError(Code.INTERNAL, "Ein technischer Fehler ist aufgetreten. Er steht im Protokoll.")


# By pydantic's error type
_MESSAGES = {
    "missing": "Diese Angabe fehlt.",
    "extra_forbidden": "Dieses Feld gibt es nicht.",
    "value_error": "{error}",
    **dict.fromkeys(("model_type", "model_attributes_type", "dict_type"), "Erwartet wird ein JSON-Objekt."),
    **dict.fromkeys(("enum", "literal_error"), "Erlaubt ist {expected}."),
    **dict.fromkeys(("int_type", "int_parsing", "int_parsing_size"), "Erwartet wird eine ganze Zahl."),
    "bool_type": "Erwartet wird true oder false.",
    "string_type": "Erwartet wird ein Text in Anführungszeichen.",
    **dict.fromkeys(("string_too_short", "too_short"), "Diese Angabe darf nicht leer sein."),
    "string_too_long": "Erlaubt sind höchstens {max_length} Zeichen.",
    "string_pattern_mismatch": "Das enthält Zeichen, die hier nicht erlaubt sind.",
    "greater_than_equal": "Der Wert muss mindestens {ge} sein.",
    "less_than_equal": "Der Wert darf höchstens {le} sein.",
}


def _fault(error: dict[str, Any]) -> tuple[str, str]:
    source, *path = (part for part in error["loc"] if isinstance(part, str) and part != "[key]")
    # The body's first name is only the view's argument.
    field = ".".join(path[1:]) if source == "body" else path[-1]
    if not field and error["type"] == "missing":
        return "", _MESSAGES["model_type"]
    message = _MESSAGES.get(error["type"], "Dieser Wert ist ungültig.").format(**error.get("ctx", {}))
    return field, message.replace("' or '", "' oder '")
