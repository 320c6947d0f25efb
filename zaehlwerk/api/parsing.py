"""From a request's bytes to plain values."""

import json
from collections import Counter
from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from ninja.parser import Parser

from zaehlwerk.api.errors import ApiError, Code

MAX_BYTES = 64 * 1024


def check_envelope(request: HttpRequest) -> None:
    length = request.headers.get("Content-Length", "")
    if "Transfer-Encoding" in request.headers and not length:
        raise ApiError(Code.LENGTH_REQUIRED, "Bitte den Inhalt am Stück und mit Content-Length senden.")
    if length.isdecimal() and int(length[:20]) > MAX_BYTES:
        raise ApiError(Code.TOO_LARGE, f"Der Inhalt darf höchstens {MAX_BYTES // 1024} KB groß sein.")
    if request.content_type != "application/json":
        raise ApiError(Code.NOT_JSON, "Bitte JSON senden, mit Content-Type: application/json.")


class ExactParser(Parser):
    """Parses JSON so that no amount becomes a float and no value silently replaces another."""

    def parse_body(self, request: HttpRequest) -> Any:
        try:
            return json.loads(request.body, parse_float=Decimal, object_pairs_hook=_object)
        except json.JSONDecodeError as error:
            reason = f"Fehler in Zeile {error.lineno}, Spalte {error.colno}"
        except UnicodeError:
            reason = "die Zeichen sind nicht in UTF-8 kodiert"
        except (ValueError, ArithmeticError):
            reason = "eine Zahl ist zu groß"
        except RecursionError:
            reason = "es ist zu tief verschachtelt"
        raise ApiError(Code.MALFORMED, f"Das JSON ist nicht lesbar: {reason}.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, count in Counter(name for name, _ in pairs).items():
        # Half a surrogate pair fails here, rather than in the answer that quotes it.
        name.encode()
        if count > 1:
            raise ApiError(Code.MALFORMED, f"Das Feld „{name}“ kommt mehrmals vor.")
    return dict(pairs)
