"""What a visitor sees when a request leads nowhere."""

from collections.abc import Callable
from http import HTTPStatus

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from zaehlwerk.core.files import MB
from zaehlwerk.selfservice import photos

LARGEST_REQUEST = photos.LARGEST_FILE + MB
# Clerks and other programs load whole tables, within limits of their own.
_WITH_OWN_LIMITS = ("/admin/", "/api/")


def _page(request: HttpRequest, status: HTTPStatus, title: str, text: str) -> HttpResponse:
    return render(request, "portal/error.html", {"title": title, "text": text}, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    text = "Vielleicht ist die Adresse vertippt, oder die Seite gehört zu einem anderen Zugang."
    return _page(request, HTTPStatus.NOT_FOUND, "Diese Seite gibt es nicht", text)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    text = "Ihr Zugang ist für diese Seite nicht berechtigt."
    return _page(request, HTTPStatus.FORBIDDEN, "Kein Zutritt", text)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = (
        "Wir haben nichts gespeichert. "
        "Bitte laden Sie das Formular neu und erlauben Sie dieser Seite Cookies."
    )
    return _page(request, HTTPStatus.FORBIDDEN, "Das Formular ist abgelaufen", text)


def link_expired(request: HttpRequest, advice: str) -> HttpResponse:
    return _page(request, HTTPStatus.NOT_FOUND, "Dieser Link gilt nicht mehr", advice)


def refuse_large_requests(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Refuses an oversized request before Django has written all of it to disk."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        is_large = str(length).isdecimal() and float(length) > LARGEST_REQUEST
        if is_large and not request.path.startswith(_WITH_OWN_LIMITS):
            context = {"title": "Die Datei ist zu groß", "text": photos.TOO_LARGE, "user": AnonymousUser()}
            return HttpResponse(
                render_to_string("portal/error.html", context), status=HTTPStatus.REQUEST_ENTITY_TOO_LARGE
            )
        return respond(request)

    return middleware
