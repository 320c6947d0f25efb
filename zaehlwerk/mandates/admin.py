from django.contrib import admin

from zaehlwerk.core.clerks.admins import MasterDataAdmin, account
from zaehlwerk.mandates.models import Mandate


@admin.register(Mandate)
class MandateAdmin(MasterDataAdmin):
    list_display = ("reference", account, "iban", "holder", "signed_on", "revoked_on")
    list_select_related = ("contract",)
    search_fields = ("reference", "iban", "contract__number")
    autocomplete_fields = ("contract",)
