from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse

from zaehlwerk.core.clerks.admins import RecordAdmin, account, link
from zaehlwerk.dunning.models import Block, Case, Restoration


class CaseFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("offen", "Offen"),
            ("freigabe", "Wartet auf Freigabe"),
            ("angebot", "Angebot verlangt"),
            ("abgeschlossen", "Abgeschlossen"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return {
            "offen": queryset.open(),
            "freigabe": queryset.awaiting_approval(),
            "angebot": queryset.owing_an_offer(),
            "abgeschlossen": queryset.exclude(closed_on=None),
        }.get(self.value() or "")


@admin.register(Case)
class CaseAdmin(RecordAdmin):
    list_display = ("page", account, "customer", "opened_on", "arrears", "next_step", "next_on", "closed_on")
    list_display_links = None
    list_filter = (CaseFilter, "stage")
    list_select_related = ("contract__customer",)
    search_fields = ("contract__number", "contract__customer__name")

    @admin.display(description="Stufe", ordering="stage")
    def page(self, case: Case) -> str:
        return link(reverse("backoffice:case", args=[case.contract_id]), case.get_stage_display())

    @admin.display(description="Kunde")
    def customer(self, case: Case) -> str:
        return case.contract.customer.full_name


@admin.register(Block)
class BlockAdmin(RecordAdmin):
    list_display = ("kind", account, "since", "until", "reason")
    list_filter = ("kind",)
    list_select_related = ("contract",)


@admin.register(Restoration)
class RestorationAdmin(RecordAdmin):
    list_display = (account, "ordered_on", "restored_on")
    list_display_links = None
    list_select_related = ("contract",)
