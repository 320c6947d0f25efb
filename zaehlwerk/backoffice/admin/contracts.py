from datetime import timedelta
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html_join

from zaehlwerk.backoffice.free_letters import SeriesLetter, start_series
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.clerks.admins import FoldedSearch, MasterDataAdmin, link
from zaehlwerk.core.vocabulary import Supply

WARNING_TIME = timedelta(weeks=2)
# Bills and letters rest on these, so only a job on the account changes them.
_OWNED_BY_JOBS = (
    "number", "customer", "supply_point", "tariff", "household", "signed_on", "supply_start",
    "interval_months", "next_cutoff",
)  # fmt: skip
_JOBS = {
    "kuendigung": "Kündigung",
    "umzug": "Umzug",
    "tarifwechsel": "Tarifwechsel",
    "turnus": "Turnus ändern",
    "berichtigung": "Vertragsdaten berichtigen",
}


class StateFilter(admin.SimpleListFilter):
    title = "Stand"
    parameter_name = "stand"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("laufend", "In Belieferung"),
            ("beendet", "Beendet"),
            ("ersatz", "In Ersatzversorgung"),
            ("bald", "Rechnungsfrist endet binnen zwei Wochen"),
            ("verspaetet", "Rechnungsfrist überschritten"),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> ContractQuerySet | None:
        today = timezone.localdate()
        return {
            "laufend": queryset.supplied_from(today),
            "beendet": queryset.filter(supply_end__lt=today),
            "ersatz": queryset.supplied_from(today).filter(tariff__supply=Supply.SUBSTITUTE),
            "bald": queryset.bill_deadline_before(today + WARNING_TIME),
            "verspaetet": queryset.bill_deadline_before(today),
        }.get(self.value() or "")


@admin.register(Contract)
class ContractAdmin(FoldedSearch, MasterDataAdmin):
    list_display = ("account", "customer", "supply_point", "tariff", "supply_start", "supply_end", "deadline")
    list_display_links = None
    actions = [*MasterDataAdmin.actions, "write_letter"]
    list_filter = (StateFilter, "tariff", "interval_months")
    list_select_related = ("customer", "supply_point", "tariff")
    search_fields = ("search_key", "customer__search_key", "supply_point__search_key")
    autocomplete_fields = ("customer", "supply_point")
    fieldsets = [
        (None, {"fields": ("number", "customer", "supply_point", "tariff", "household")}),
        ("Laufzeit", {"fields": ("signed_on", "supply_start", "supply_end", "end_reason", "jobs")}),
        ("Abrechnung", {"fields": ("interval_months", "billed_until", "next_cutoff", "weighting")}),
        (
            "Verbrauch",
            {
                "fields": (
                    "expected_kwh",
                    "prior_year_kwh",
                    "low_rate_percent",
                    "read_by_supplier",
                    "informed_quarterly",
                )
            },
        ),
    ]

    @admin.display(description="Vertragskonto", ordering="number")
    def account(self, contract: Contract) -> str:
        return link(reverse("backoffice:account", args=[contract.pk]), contract.number)

    @admin.display(description="Rechnung spätestens", ordering="next_cutoff")
    def deadline(self, contract: Contract) -> Any:
        return None if contract.is_finished else contract.bill_deadline

    @admin.display(description="Ändern über")
    def jobs(self, contract: Contract) -> str | None:
        if contract.pk is None:
            return None
        links = (
            link(reverse(f"backoffice:account_{slug}", args=[contract.pk]), title)
            for slug, title in _JOBS.items()
        )
        return format_html_join(" · ", "{}", zip(links))

    @admin.action(description="Serienbrief schreiben", permissions=["series"])
    def write_letter(self, request: HttpRequest, contracts: ContractQuerySet) -> HttpResponseBase | None:
        return start_series(request, contracts.values_list("pk", flat=True))

    def has_series_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(SeriesLetter.permission_required)

    def get_readonly_fields(self, request: HttpRequest, obj: Contract | None = None) -> tuple[str, ...]:
        always = ("jobs", "supply_end", "end_reason", "billed_until")
        return (*always, *_OWNED_BY_JOBS) if obj else always

    def save_model(self, request: HttpRequest, obj: Contract, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            record(obj, timezone.localdate(), "Von Hand angelegt, ohne Auftrag und Vertragsbestätigung.")

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        contract = super().get_object(request, object_id, from_field)
        if contract and request.method == "POST":
            # Saving must not undo what the nightly run does at the same moment.
            return Contract.objects.lock([contract.pk]).get()
        return contract

    def response_post_save_change(self, request: HttpRequest, obj: Contract) -> HttpResponse:
        return redirect("backoffice:account", obj.pk)

    response_post_save_add = response_post_save_change
