from datetime import timedelta
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.clerks.admins import MasterDataAdmin, link

WARNING_TIME = timedelta(weeks=2)


class StateFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("laufend", "In Belieferung"),
            ("beendet", "Beendet"),
            ("bald", "Rechnungsfrist endet binnen zwei Wochen"),
            ("verspaetet", "Rechnungsfrist überschritten"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> ContractQuerySet | None:
        today = timezone.localdate()
        return {
            "laufend": queryset.supplied_from(today),
            "beendet": queryset.filter(supply_end__lt=today),
            "bald": queryset.bill_deadline_before(today + WARNING_TIME),
            "verspaetet": queryset.bill_deadline_before(today),
        }.get(self.value() or "")


@admin.register(Contract)
class ContractAdmin(MasterDataAdmin):
    list_display = ("account", "customer", "supply_point", "tariff", "supply_start", "supply_end", "deadline")
    list_display_links = None
    list_filter = (StateFilter, "tariff", "interval_months")
    list_select_related = ("customer", "supply_point", "tariff")
    search_fields = (
        "number", "customer__number", "customer__name", "customer__first_name", "supply_point__malo_id",
        "supply_point__street",
    )  # fmt: skip
    autocomplete_fields = ("customer", "supply_point")
    fieldsets = [
        (None, {"fields": ("number", "customer", "supply_point", "tariff", "household")}),
        ("Laufzeit", {"fields": ("signed_on", "supply_start", "supply_end")}),
        ("Abrechnung", {"fields": ("interval_months", "billed_until", "next_cutoff", "weighting")}),
        ("Verbrauch", {"fields": ("expected_kwh", "prior_year_kwh")}),
    ]

    @admin.display(description="Vertragskonto", ordering="number")
    def account(self, contract: Contract) -> str:
        return link(reverse("backoffice:account", args=[contract.pk]), contract.number)

    @admin.display(description="Rechnung spätestens", ordering="next_cutoff")
    def deadline(self, contract: Contract) -> Any:
        return None if contract.is_finished else contract.bill_deadline

    def get_readonly_fields(self, request: HttpRequest, obj: Contract | None = None) -> tuple[str, ...]:
        if obj is None:
            return ("billed_until",)
        # Bills and letters rest on these.
        fixed = ("number", "customer", "supply_point", "tariff", "billed_until")
        return (*fixed, *(["supply_start"] if obj.billed_until else []), *(["supply_end"] * obj.is_finished))

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        contract = super().get_object(request, object_id, from_field)
        if contract and request.method == "POST":
            # Saving must not undo what the nightly run does at the same moment.
            return Contract.objects.lock([contract.pk]).get()
        return contract

    def response_post_save_change(self, request: HttpRequest, obj: Contract) -> HttpResponse:
        return redirect("backoffice:account", obj.pk)

    response_post_save_add = response_post_save_change
