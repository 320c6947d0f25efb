from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils import timezone
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from zaehlwerk.api.forms import TokenForm
from zaehlwerk.api.models import Scope, Token, TokenQuerySet
from zaehlwerk.core import german
from zaehlwerk.core.clerks.admins import ListAdmin


class IssueForm(TokenForm):
    scopes = forms.MultipleChoiceField(
        label="Rechte",
        choices=Scope.choices,
        widget=UnfoldAdminCheckboxSelectMultipleWidget,
        help_text="Sie gelten für alle Kunden und lassen sich später nicht ändern.",
    )


@admin.register(Token)
class TokenAdmin(ListAdmin):
    list_display = ("name", "hint", "state", "rights", "per_minute", "valid_until", "minute")
    search_fields = ("name", "hint")
    actions = ["revoke"]

    @admin.display(description="Stand")
    def state(self, token: Token) -> str:
        return token.lapse(timezone.localdate()) or "gültig"

    @admin.display(description="Rechte")
    def rights(self, token: Token) -> str:
        return ", ".join(Scope(scope).label for scope in token.scopes)

    def get_form(self, request: HttpRequest, obj: Token | None = None, **kwargs: Any) -> Any:
        return super().get_form(request, obj, **kwargs | ({} if obj else {"form": IssueForm}))

    def get_fields(self, request: HttpRequest, obj: Token | None = None) -> tuple[str, ...]:
        if obj is None:
            return TokenForm.Meta.fields
        return "name", "per_minute", "valid_until", *self.get_readonly_fields(request, obj)

    def get_readonly_fields(self, request: HttpRequest, obj: Token | None = None) -> tuple[str, ...]:
        return ("rights", "hint", "issued_at", "minute", "revoked_at") if obj else ()

    def has_change_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return bool(super().has_change_permission(request, obj)) and not (obj and obj.revoked_at)

    def has_delete_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Token, form: Any, change: bool) -> None:
        if change:
            # Saving all of it could undo a revocation that came in between.
            obj.save(update_fields=form.changed_data)
        else:
            vars(obj)["secret"] = form.issue()

    def response_add(self, request: HttpRequest, obj: Token, post_url_continue: Any = None) -> HttpResponse:
        """Shows the new token's secret on a page of its own, since a message would put it in a cookie."""
        titles = dict.fromkeys(("title", "content_title"), f"API-Token „{obj}“")
        context = self.admin_site.each_context(request) | titles | {"secret": vars(obj)["secret"]}
        return TemplateResponse(request, "api/issued.html", context)

    @admin.action(description="Widerrufen", permissions=["change"])
    def revoke(self, request: HttpRequest, queryset: TokenQuerySet) -> None:
        for token in queryset.filter(revoked_at=None):
            self.log_change(request, token, "Widerrufen.")
        count = queryset.revoke(timezone.now())
        messages.success(request, f"Widerrufen: {german.count(count, 'Token', 'Tokens')}.")
