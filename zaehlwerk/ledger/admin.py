from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from zaehlwerk.core.clerks.admins import RecordAdmin, RecordInline, account
from zaehlwerk.ledger.ages import ages
from zaehlwerk.ledger.models import Clearing, Entry


class OpenFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("offen", "Offene Forderungen"),
            ("guthaben", "Guthaben"),
            ("auszahlen", "Auszuzahlen"),
            ("ohne-konto", "Auszuzahlen, ohne Bankverbindung"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return {
            "offen": queryset.unsettled().filter(open__gt=0),
            "guthaben": queryset.unsettled().filter(open__lt=0),
            "auszahlen": queryset.to_refund(),
            "ohne-konto": queryset.to_refund_nowhere(timezone.localdate()),
        }.get(self.value() or "")


class AgeFilter(admin.SimpleListFilter):
    title = "Alter der Forderung"
    parameter_name = "alter"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(age.slug, age.label) for age in ages(timezone.localdate())]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        rows = {age.slug: age.rows for age in ages(timezone.localdate())}.get(self.value() or "")
        return queryset.unsettled().filter(rows) if rows else queryset


class ClearedByInline(RecordInline):
    model = Clearing
    fk_name = "debt"
    fields = ("date", "credit", "total")
    verbose_name_plural = "Ausgeglichen durch"


class ClearsInline(RecordInline):
    model = Clearing
    fk_name = "credit"
    fields = ("date", "debt", "total")
    verbose_name_plural = "Verwendet für"


@admin.register(Entry)
class EntryAdmin(RecordAdmin):
    list_display = ("date", account, "kind", "text", "payable_on", "total", "open")
    list_filter = (OpenFilter, AgeFilter, "kind")
    list_select_related = ("contract",)
    search_fields = ("contract__number", "reference", "text")
    exclude = ("contract",)
    readonly_fields = (account,)

    def get_inlines(self, request: HttpRequest, obj: Entry) -> list[type[RecordInline]]:
        return [ClearedByInline if obj.is_debt else ClearsInline]
