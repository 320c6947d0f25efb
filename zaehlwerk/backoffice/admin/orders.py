from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.contracts.admin import PendingFilter
from zaehlwerk.contracts.models import Order
from zaehlwerk.core.clerks.admins import MasterDataAdmin, account, link
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.lifecycle import orders

_GROUPS = {
    "Auftrag": (("kind", "tariff"), ("received_on", "wished_start"), ("at_a_distance", "early_start")),
    "Kunde": (("customer", "born_on"), ("salutation", "first_name", "name"), ("email", "phone")),
    "Verbrauchsstelle": (("street", "house_number", "flat"), ("postcode", "city", "malo_id")),
    "Zähler und Verbrauch": (
        ("meter_number", "reading", "expected_kwh"),
        ("two_registers", "low_reading"),
        ("gas_use", "state_number", "calorific_district"),
    ),
    "Zahlung": (("iban", "holder", "wished_installment"),),
}
# These open on a click, or when they hold an error.
_RARER_GROUPS = {
    "Lieferantenwechsel": (("previous_supplier", "power_of_attorney"),),
    "Abweichende Rechnungsanschrift und Firma": (
        ("billing_street", "billing_house_number"),
        ("billing_postcode", "billing_city"),
        "register_entry",
    ),
    "Netz und Anlage": (("grid_operator", "meter_kind", "capacity_kw"), ("low_voltage", "interruptible")),
    "Einwilligungen": (("email_delivery", "advertising_email"), ("advertising_phone", "advertising_post")),
}
_FIELDS_OF = {
    Commodity.GAS: ("gas_use", "state_number", "calorific_district"),
    Commodity.ELECTRICITY: ("two_registers", "low_reading"),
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
    fieldsets = [
        *((title, {"fields": fields}) for title, fields in _GROUPS.items()),
        *((title, {"fields": fields, "classes": ["collapse"]}) for title, fields in _RARER_GROUPS.items()),
    ]

    class Media:
        js = ["commodity_fields.js"]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        """Marks each field of one commodity with its tariffs, so that the browser hides it for the others."""
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        for commodity, names in _FIELDS_OF.items():
            if db_field.name in names:
                tariffs = Tariff.objects.filter(commodity=commodity).values_list("pk", flat=True)
                field.widget.attrs["data-tariffs"] = " ".join(map(str, tariffs))
        return field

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
