from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.contracts.admin import PendingFilter
from zaehlwerk.contracts.models import Order
from zaehlwerk.core.clerks.admins import MasterDataAdmin, account, link
from zaehlwerk.workflows.lifecycle import orders

_GROUPS = {
    "Auftrag": ("kind", "tariff", "received_on", "wished_start", "at_a_distance", "early_start"),
    "Kunde": ("customer", "salutation", "first_name", "name", "register_entry", "email", "phone"),
    "Verbrauchsstelle": ("street", "house_number", "postcode", "city", "malo_id", "grid_operator"),
    "Zähler und Verbrauch": (
        "meter_number",
        "meter_kind",
        "two_registers",
        "reading",
        "low_reading",
        "expected_kwh",
        "wished_installment",
    ),
    "Anlage": (
        "low_voltage",
        "interruptible",
        "capacity_kw",
        "gas_use",
        "state_number",
        "calorific_district",
    ),
    "Abweichende Rechnungsanschrift": (
        "billing_street",
        "billing_house_number",
        "billing_postcode",
        "billing_city",
    ),
    "Lieferantenwechsel": ("previous_supplier", "power_of_attorney"),
    "Lastschrift": ("iban", "holder"),
    "Einwilligungen": ("email_delivery", "advertising_email", "advertising_phone", "advertising_post"),
}


@admin.register(Order)
class OrderAdmin(MasterDataAdmin):
    list_display = (
        "page",
        "kind",
        "who",
        "street",
        "tariff",
        "received_on",
        "wished_start",
        account,
        "declined_on",
    )
    list_display_links = None
    list_filter = (PendingFilter, "kind", "tariff")
    list_select_related = ("tariff", "customer", "contract")
    search_fields = ("name", "customer__name", "street", "malo_id", "meter_number")
    autocomplete_fields = ("customer",)
    fieldsets = [(title, {"fields": fields}) for title, fields in _GROUPS.items()]

    @admin.display(description="Auftrag", ordering="id")
    def page(self, order: Order) -> str:
        return link(reverse("backoffice:order", args=[order.pk]), order)

    @admin.display(description="Kunde")
    def who(self, order: Order) -> str:
        return order.party.full_name

    def has_change_permission(self, request: HttpRequest, obj: Order | None = None) -> bool:
        return bool(super().has_change_permission(request, obj)) and (obj is None or obj.is_open)

    def has_delete_permission(self, request: HttpRequest, obj: Order | None = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Order, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            orders.acknowledge(obj, timezone.localdate())

    def response_post_save_change(self, request: HttpRequest, obj: Order) -> HttpResponse:
        return redirect("backoffice:order", obj.pk)

    response_post_save_add = response_post_save_change
