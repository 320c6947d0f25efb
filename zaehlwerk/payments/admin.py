from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from zaehlwerk.core import german
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.models import Approval, BankLine, Batch, Instruction, LineState


class DuplicateFilter(admin.SimpleListFilter):
    title = "Doppelte"
    parameter_name = "doppelt"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            (LineState.OPEN.value, "Vielleicht doppelt"),
            (LineState.COVERED.value, "Als doppelt bestätigt"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(duplicate_of__isnull=False, state=self.value()) if self.value() else queryset


class TakeoverFilter(admin.SimpleListFilter):
    title = "Übernahme"
    parameter_name = "uebernahme"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("vorher", "Vorher gebucht und zu klären")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset & queue.before_takeover() if self.value() else queryset


@admin.register(BankLine)
class BankLineAdmin(RecordAdmin):
    list_display = ("date", "total", "name", "purpose", "state_label", "remark")
    list_display_links = None
    list_filter = ("state", DuplicateFilter, TakeoverFilter, "is_return")
    actions = ["export", "leave_to_old_system"]
    search_fields = ("name", "iban", "purpose", "end_to_end_id")
    ordering = ("-date", "-id")

    @admin.display(description="Stand", ordering="state")
    def state_label(self, line: BankLine) -> str:
        return link(reverse("backoffice:bank_line", args=[line.pk]), line.get_state_display())

    @admin.action(description="Im Altsystem gebucht", permissions=["decide"])
    def leave_to_old_system(self, request: HttpRequest, queryset: Any) -> None:
        closed = german.count(queue.leave_to_old_system(queryset), "Umsatz ist", "Umsätze sind")
        self.message_user(request, f"{closed} erledigt. Das geht nur für offene von vor der Übernahme.")

    def has_decide_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("payments.change_bankline")


@admin.register(Instruction)
class InstructionAdmin(RecordAdmin):
    list_display = (
        "date",
        account,
        "direction",
        "total",
        "name",
        "iban",
        "purpose",
        "progress",
        "return_reason",
    )
    list_filter = ("direction", "progress")
    list_select_related = ("contract",)
    search_fields = ("contract__number", "name", "iban", "end_to_end_id")


@admin.register(Batch)
class BatchAdmin(RecordAdmin):
    list_display = (
        "date",
        "direction",
        "instructions",
        "total",
        "released_by",
        "downloaded_at",
        "xml",
        "undo",
    )
    list_display_links = None
    list_filter = ("direction",)
    list_select_related = ("released_by",)

    @admin.display(description="Aufträge")
    def instructions(self, batch: Batch) -> str:
        return link(
            f"{reverse('admin:payments_instruction_changelist')}?batch__id__exact={batch.pk}", batch.count
        )

    @admin.display(description="Datei")
    def xml(self, batch: Batch) -> str | None:
        return None if batch.withdrawn_on else link(reverse("backoffice:batch_file", args=[batch.pk]), "XML")

    @admin.display(description="Rücknahme")
    def undo(self, batch: Batch) -> Any:
        return batch.withdrawn_on or link(
            reverse("backoffice:withdraw_batch", args=[batch.pk]), "Zurücknehmen"
        )


class WaitingFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("offen", "Offen")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.waiting() if self.value() else queryset


@admin.register(Approval)
class ApprovalAdmin(RecordAdmin):
    list_display = ("page", account, "asked_on", "asked_by", "decided_by", "confirmed")
    list_display_links = None
    list_filter = (WaitingFilter,)
    list_select_related = ("contract", "asked_by", "decided_by")

    @admin.display(description="Worum geht es?")
    def page(self, approval: Approval) -> str:
        return link(reverse("backoffice:approval", args=[approval.pk]), approval)
