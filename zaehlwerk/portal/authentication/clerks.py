"""The clerks' login, and the demand for a second factor."""

from collections.abc import Callable
from typing import Any

from allauth.account.views import LoginView
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from zaehlwerk.portal.authentication.forms import ClerkLoginForm


class ClerkLogin(LoginView):
    template_name = "account/clerk_login.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # The admin sends everyone here who is no clerk, and allauth would send them straight back.
        if request.user.is_authenticated and not request.user.is_staff:
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)

    def get_form_class(self) -> type[ClerkLoginForm]:
        return ClerkLoginForm


def require_second_factor(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if (
            settings.CLERKS_NEED_SECOND_FACTOR
            and request.path.startswith(reverse("admin:index"))
            and request.user.is_staff
            and not is_mfa_enabled(request.user, ["totp"])
        ):
            messages.info(request, "Bitte richten Sie zuerst den zweiten Faktor ein. Er ist hier Pflicht.")
            return redirect("mfa_activate_totp")
        return respond(request)

    return middleware
