from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, include, path, re_path
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI, Swagger, errors
from ninja.operation import Operation
from ninja.renderers import JSONRenderer

from zaehlwerk.api.errors import ApiError, Code, respond
from zaehlwerk.api.parsing import ExactParser
from zaehlwerk.api.resources import (
    accounts,
    bills,
    contracts,
    customers,
    documents,
    old_bills,
    orders,
    payments,
    readings,
    tariffs,
)

_DESCRIPTION = """
Send `Authorization: Bearer <token>`. A token has scopes and a limit of requests a minute.

Amounts are strings with two decimals, and days are ISO dates. A list gives `next_cursor` until its last page.
Every POST needs an `Idempotency-Key`. Every error has `code`, a German `message` and `fields`.
"""


class Renderer(JSONRenderer):
    json_dumps_params = {"ensure_ascii": False}


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__


api = Api(
    title="Zählwerk",
    version="1",
    description=_DESCRIPTION,
    urls_namespace="api",
    parser=ExactParser(),
    renderer=Renderer(),
    docs=Swagger({"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for resource in (
    customers,
    contracts,
    tariffs,
    accounts,
    bills,
    old_bills,
    documents,
    orders,
    readings,
    payments,
):
    api.add_router("", resource.router)
for failure in (Exception, errors.HttpError, errors.ValidationError):
    api.add_exception_handler(failure, respond)


def _framed(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Wraps a view so that a wrong method gets the API's error format, which django-ninja would bypass."""

    @csrf_exempt
    @never_cache
    @wraps(view)
    def serve(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        response = view(request, **kwargs)
        if response.status_code == Code.METHOD_NOT_ALLOWED.status:
            allowed = response["Allow"]
            message = f"Unter dieser Adresse geht nur {allowed}."
            response = ApiError(Code.METHOD_NOT_ALLOWED, message, headers={"Allow": allowed}).response()
        return response

    return serve


def _unknown(request: HttpRequest) -> HttpResponseBase:
    hint = " Adressen enden ohne Schrägstrich." if request.path.endswith("/") else ""
    return ApiError(Code.NOT_FOUND, f"Diese Adresse gibt es nicht.{hint}").response()


_patterns, _, _namespace = api.urls
for pattern in _patterns:
    assert isinstance(pattern, URLPattern)
    pattern.callback = _framed(pattern.callback)

urlpatterns = [
    path("", _framed(lambda request: redirect("api:openapi-view"))),
    path("", include((_patterns, _namespace))),
    re_path("", _framed(_unknown)),
]
