from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from zaehlwerk.contracts.models import Concern, Order
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link


class PendingFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("offen", "Offen")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        pending = {"contract": None, "declined_on": None} if queryset.model is Order else {"closed_on": None}
        return queryset.filter(**pending) if self.value() else queryset


@admin.register(Concern)
class ConcernAdmin(RecordAdmin):
    list_display = ("subject", account, "opened_on", "due_on", "closed_on", "text")
    list_display_links = None
    list_filter = (PendingFilter, "kind")
    list_select_related = ("contract",)

    @admin.display(description="Art", ordering="kind")
    def subject(self, concern: Concern) -> str:
        return link(reverse("backoffice:concern", args=[concern.pk]), concern.get_kind_display())
