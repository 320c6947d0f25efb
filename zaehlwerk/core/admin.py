from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from unfold import forms
from unfold.admin import ModelAdmin

from zaehlwerk.core.clerks.admins import MasterDataAdmin
from zaehlwerk.core.models import GridOperator, Supplier

COMPANY = ("name", "street", "postcode", "city", "register_court", "register_number")


@admin.register(Supplier)
class SupplierAdmin(MasterDataAdmin):
    fieldsets = [
        ("Firma", {"fields": (*COMPANY, "state", "vat_id", "email", "phone", "website")}),
        ("Bank", {"fields": ("iban", "creditor_id")}),
        ("Abrechnung", {"fields": ("grid_operator", "postal_days", "vat_method")}),
        ("Aussteuerung", {"fields": ("min_factor", "max_factor", "max_balance_eur")}),
        ("Mahnwesen", {"fields": ("grace_days", "minimum_eur", "deadline_days", "interval_days")}),
        ("Hilfe bei Zahlungsnot", {"fields": ("social_welfare", "debt_advice")}),
    ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if Supplier.objects.exists():
            return redirect("admin:core_supplier_change", 1)
        return redirect("admin:core_supplier_add")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(super().has_add_permission(request)) and not Supplier.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(GridOperator)
class GridOperatorAdmin(MasterDataAdmin):
    fields = ("code", *COMPANY)
    list_display = ("name", "code", "city")
    search_fields = ("name", "code")


admin.site.unregister([User, Group])


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin[User], ModelAdmin):
    form = forms.UserChangeForm
    add_form = forms.UserCreationForm
    change_password_form = forms.AdminPasswordChangeForm


@admin.register(Group)
class GroupAdmin(auth_admin.GroupAdmin, ModelAdmin):
    pass
