from datetime import date
from functools import cached_property
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.mixins import PermissionRequiredMixin
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils import timezone
from django.views.generic import FormView, TemplateView

from zaehlwerk.core.clerks.forms import Form
from zaehlwerk.core.errors import Obstacle, Refusal


class Page(PermissionRequiredMixin, TemplateView):
    """A page in the admin's frame. Its route goes through `admin.site.admin_view`."""

    title = ""

    @cached_property
    def today(self) -> date:
        return timezone.localdate()

    @property
    def clerk(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        except (Refusal, Obstacle) as refusal:
            messages.error(request, str(refusal))
            return redirect(self.back_url())

    def back_url(self) -> str:
        return "/admin/"

    def get_title(self) -> str:
        return self.title

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        frame = admin.site.each_context(self.request)
        titles = dict.fromkeys(("title", "content_title"), self.get_title())
        return super().get_context_data(**frame | titles | kwargs)


class FormPage(Page, FormView[Any]):
    """Asks for one thing and does it. A refusal appears in the form, with everything typed still there."""

    template_name = "backoffice/form_page.html"
    form_class: type[Any] = Form
    intro = ""
    submit = "Speichern"
    wishes: dict[str, str] = {}
    """Further buttons; `wish` tells which was pressed."""
    permission_to_post = ""
    """For pages that more people may see than use."""

    @property
    def wish(self) -> str:
        return self.request.POST.get("wish", "")

    def has_permission(self) -> bool:
        needs_more = self.permission_to_post and self.request.method not in ("GET", "HEAD")
        return super().has_permission() and (
            not needs_more or self.request.user.has_perm(self.permission_to_post)
        )

    def process(self, form: Any) -> str | HttpResponseBase:
        """Does the page's job with a valid form, and returns the message of success or a response.

        Annotate `form` with the page's `form_class`, so that mypy checks each `form.field`.
        """
        raise NotImplementedError

    def perform(self, **values: Any) -> str | HttpResponseBase:
        """Calls `process`. Subclasses written for release 0.1 override or call this instead."""
        self._valid_form.cleaned_data = values
        return self.process(self._valid_form)

    def prepare(self, form: Any) -> None:
        """Fits the form's fields to the case at hand."""

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        self.prepare(form)
        return form

    def form_valid(self, form: Any) -> Any:
        self._valid_form = form
        try:
            result = self.perform(**form.cleaned_data)
        except (Refusal, Obstacle) as refusal:
            form.add_error(None, str(refusal))
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            return self.done(result, self.back_url()) if isinstance(result, str) else result
        return self.form_invalid(form)

    def done(self, message: str, url: str) -> HttpResponseRedirect:
        messages.success(self.request, message)
        return HttpResponseRedirect(url)
