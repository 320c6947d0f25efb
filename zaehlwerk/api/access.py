"""Who may call what, and how often."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from ninja.security import HttpBearer

from zaehlwerk.api.errors import ApiError, Code, Error
from zaehlwerk.api.models import Scope, Token
from zaehlwerk.api.parsing import check_envelope

_ALWAYS = (400, 401, 403, 422, 429, 500, 503)
_WITH_A_BODY = (409, 411, 413, 415)


class Call(HttpRequest):
    """A request that has been let in."""

    auth: Token


class Bearer(HttpBearer):
    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope

    def authenticate(self, request: HttpRequest, token: str) -> Token:
        now, found = timezone.now(), Token.objects.with_secret(token.strip()).first()
        if found is None:
            raise ApiError(Code.UNAUTHENTICATED, "Dieses Token ist unbekannt.")
        if lapse := found.lapse(timezone.localdate(now)):
            raise ApiError(Code.UNAUTHENTICATED, f"Dieses Token ist {lapse}.")
        if not found.count_call(now):
            raise ApiError(
                Code.RATE_LIMITED,
                f"Die Anfragen dieser Minute sind aufgebraucht (Grenze: {found.per_minute}).",
                headers={"Retry-After": str(60 - now.second)},
            )
        if self.scope not in found.scopes:
            raise ApiError(Code.FORBIDDEN, f"Diesem Token fehlt das Recht {self.scope} ({self.scope.label}).")
        if request.method == "POST":
            # The last moment before django-ninja reads the body.
            check_envelope(request)
        return found


def reads(scope: Scope, answer: Any, *failures: int) -> dict[str, Any]:
    """Returns the options of a GET operation."""
    return _options(scope, {200: answer}, failures)


def writes(scope: Scope, answer: Any, effect: str) -> dict[str, Any]:
    """Returns the options of a POST operation."""
    return _options(scope, {201: answer}, _WITH_A_BODY, effect)


def _options(
    scope: Scope, success: dict[int, Any], failures: tuple[int, ...], effect: str = ""
) -> dict[str, Any]:
    return {
        "auth": Bearer(scope),
        "description": f"Needs the scope `{scope}`. {effect}".strip(),
        "response": success | dict.fromkeys(sorted((*_ALWAYS, *failures)), Error),
    }
