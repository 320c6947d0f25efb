from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib import admin

from zaehlwerk.core.clerks.admins import MasterDataAdmin, SingleRowAdmin
from zaehlwerk.core.models import GridOperator, Supplier

COMPANY = ("name", "street", "postcode", "city", "register_court", "register_number")


@admin.register(Supplier)
class SupplierAdmin(SingleRowAdmin):
    fieldsets = [
        ("Firma", {"fields": (*COMPANY, "state", "vat_id", "email", "phone", "website")}),
        ("Briefe und Portal", {"fields": ("logo", "colour")}),
        ("Bank", {"fields": ("iban", "creditor_id")}),
        ("Zweite Person", {"fields": ("second_person_eur", "adjustment_limit_eur")}),
        ("Abrechnung", {"fields": ("grid_operator", "postal_days", "vat_method")}),
        ("Aussteuerung", {"fields": ("min_factor", "max_factor", "max_balance_eur")}),
        ("Mahnwesen", {"fields": ("grace_days", "minimum_eur", "deadline_days", "interval_days")}),
        ("Datenschutz", {"fields": ("retention_years",)}),
        ("Hilfe bei Zahlungsnot", {"fields": ("social_welfare", "debt_advice")}),
        (
            "Kundenportal",
            {
                "fields": (
                    "portal_url",
                    "installment_below",
                    "installment_above",
                    "terms_url",
                )
            },
        ),
        ("Impressum", {"fields": ("representatives", "regulator", "privacy_officer", "privacy_authority")}),
    ]


@admin.register(GridOperator)
class GridOperatorAdmin(MasterDataAdmin):
    fields = ("code", *COMPANY, "email", "cut_cost", "restore_cost")
    list_display = ("name", "code", "city")
    search_fields = ("name", "code")


# allauth's own pages would show everyone's TOTP secret.
admin.site.unregister([EmailAddress, Authenticator])
