"""What all of the portal's pages have in common."""

from datetime import date
from functools import cached_property
from typing import Any

from allauth.core import ratelimit
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.views.generic import FormView, TemplateView

from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.clerks.forms import Form
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.selfservice.models import CacheEntry


class Page(TemplateView):
    title = ""

    @cached_property
    def today(self) -> date:
        return timezone.localdate()

    @cached_property
    def supplier(self) -> Supplier:
        return Supplier.current()

    @cached_property
    def own_contracts(self) -> ContractQuerySet:
        """Selects the logged-in customer's contracts.

        Only this, `parties` and the link in a reading request lead from a request to a contract.
        """
        if not self.request.user.is_authenticated:
            return Contract.objects.none()
        return Contract.objects.filter(customer__accesses__login__user=self.request.user.pk)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not Supplier.objects.exists():
            return render(request, "portal/unready.html")
        try:
            response = self.admit() or super().dispatch(request, *args, **kwargs)
        except (Refusal, Obstacle) as refusal:
            messages.error(request, str(refusal))
            response = redirect(self.back_url())
        # The next person at a shared computer must find nothing behind the back button.
        if request.user.is_authenticated:
            add_never_cache_headers(response)
        return response

    def admit(self) -> HttpResponseBase | None:
        """Turns away whoever may not see the page, before anything else is looked at."""
        return None

    def back_url(self) -> str:
        return "/"


class FormPage(Page, FormView[Any]):
    """Asks for one thing and does it. A refusal appears in the form, with everything typed still there."""

    template_name = "portal/form_page.html"
    form_class: type[Any] = Form
    intro = ""
    submit = "Speichern"
    limit: str
    """The entry of ACCOUNT_RATE_LIMITS that counts its valid submissions."""

    def perform(self, form: Any) -> str | HttpResponseBase:
        """Does the page's job with a valid form, and returns the message of success or a response.

        Annotate `form` with the page's `form_class`, so that mypy checks each `form.field`.
        """
        raise NotImplementedError

    def prepare(self, form: Any) -> None:
        """Fits the form's fields to the case at hand."""

    def limit_key(self, form: Any) -> str:
        return str(form.cleaned_data.get("email", "")).lower()

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        self.prepare(form)
        return form

    def form_valid(self, form: Any) -> Any:
        # The cache would keep expired counters, and the IP addresses in their keys, until it is full.
        CacheEntry.objects.filter(expires__lt=timezone.now()).delete()
        if refused := ratelimit.consume_or_429(self.request, action=self.limit, key=self.limit_key(form)):
            return refused
        try:
            result = self.perform(form)
        except (Refusal, Obstacle) as refusal:
            form.add_error(None, str(refusal))
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            if not isinstance(result, str):
                return result
            messages.success(self.request, result)
            return redirect(self.back_url())
        return self.form_invalid(form)
