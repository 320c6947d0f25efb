"""Decides whether a POST reaches its view, and what a repeat is shown."""

import re
from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.html import conditional_escape
from django.utils.safestring import mark_safe

from zaehlwerk.core.form_keys.submissions import FIELD, Notice, Result, Submission, sent_values

REPEATED = "Das Formular kam doppelt an und wurde nur einmal ausgeführt."
# Names of the fields that must never be written back into a page.
_PASSWORD_FIELD = re.compile("password|^again$")
# The context of a page that asks for input: a form, the admin's form or the admin's list.
_FORMS_IN_CONTEXT = {"form", "adminform", "cl"}


class FormKeyMiddleware(MiddlewareMixin):
    """Lets a form's key through to its view once. It stands after the CSRF check and the login."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        if request.method != "POST" or getattr(view, "csrf_exempt", False) or not request.POST.get(FIELD):
            return None
        submission = Submission(request)
        try:
            first = submission.claim()
        except TimeoutError:
            return _ask(request, "unfinished")
        if first is None:
            vars(request)["form_key_claim"] = _Claim(request, submission)
            return None
        if first.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            return _ask(request, "failed")
        if first.fingerprint != submission.fingerprint:
            return _ask(request, "changed", first)
        return _replay(request, first)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if claim := vars(request).get("form_key_claim"):
            claim.conclude(response)
        return response


class _Claim:
    """The first request with a key, while its view runs."""

    def __init__(self, request: HttpRequest, submission: Submission) -> None:
        self.request, self.submission = request, submission
        self.session_key = request.session.session_key
        self.earlier_notices = len(_pending_notices(request))

    def conclude(self, response: HttpResponseBase) -> None:
        if result := self._result(response):
            self.submission.finish(result)
        else:
            self.submission.release()

    def _result(self, response: HttpResponseBase) -> Result | None:
        """Returns what a repeat is to see, or None if the key may be used again."""
        fingerprint, status = self.submission.fingerprint, response.status_code
        if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            # The view may have stored its work before it failed.
            return Result(fingerprint, status)
        if status >= HTTPStatus.BAD_REQUEST or not isinstance(response, HttpResponse):
            # Neither a rejected request nor a download is a result.
            return None
        if self._has_new_session():
            # After a double click the browser drops the first response, and a login's cookie with it.
            return None
        if isinstance(response, HttpResponseRedirect):
            notices = _pending_notices(self.request)[self.earlier_notices :]
            is_refusal = {notice.level for notice in notices} == {messages.ERROR}
            return None if is_refusal else Result(fingerprint, status, location=response.url, notices=notices)
        asks_again = _FORMS_IN_CONTEXT & set(getattr(response, "context_data", None) or ())
        return None if asks_again else Result(fingerprint, status, page=response.text)

    def _has_new_session(self) -> bool:
        session = self.request.session
        if session.modified and not session.is_empty():
            # A waiting repeat must find the session as the view left it.
            session.save()
        return session.session_key != self.session_key


def _pending_notices(request: HttpRequest) -> list[Notice]:
    """Reads the messages that the next page will show, without using them up."""
    storage: Any = messages.get_messages(request)
    was_used = storage.used
    notices = [Notice(each.level, conditional_escape(each.message)) for each in storage]
    storage.used = was_used
    return notices


def _replay(request: HttpRequest, first: Result) -> HttpResponse:
    response = HttpResponseRedirect(first.location) if first.location else HttpResponse(first.page)
    add_never_cache_headers(response)
    if first.location:
        pending = _pending_notices(request)
        for notice in (*first.notices, Notice(messages.INFO, REPEATED)):
            if notice not in pending:
                messages.add_message(request, notice.level, mark_safe(notice.html))
    return response


def _ask(request: HttpRequest, reason: str, first: Result | None = None) -> HttpResponse:
    """Shows why nothing was done, and offers to send the same values under a new key."""
    values = [(name, value) for name, value in sent_values(request) if not _PASSWORD_FIELD.search(name)]
    context = {"reason": reason, "first": first, "values": values}
    response = render(request, "portal/sent_before.html", context, status=HTTPStatus.CONFLICT)
    add_never_cache_headers(response)
    return response
