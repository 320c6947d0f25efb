"""Sets the policy that pages load nothing from elsewhere and run no inline script."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase

_EVERYWHERE = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
# Unfold evaluates Alpine's expressions and sets its colours in a style element.
_CLERKS = f"{_EVERYWHERE}; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'"


def content_security_policy(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # A browser's PDF viewer would count as a forbidden plug-in.
        if response.get("Content-Type", "").startswith("text/html"):
            response.setdefault(
                "Content-Security-Policy", _CLERKS if request.path.startswith("/admin/") else _EVERYWHERE
            )
        return response

    return middleware
