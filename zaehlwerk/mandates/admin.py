from django.contrib import admin
from django.utils import timezone

from zaehlwerk.core.clerks.admins import MasterDataAdmin, ReadOnly, account
from zaehlwerk.mandates.models import Mandate


@admin.register(Mandate)
class MandateAdmin(ReadOnly, MasterDataAdmin):
    """Mandates change on the account's page, because each change needs its letter."""

    list_display = ("reference", account, "iban", "holder", "signed_on", "last_used_on", "state")
    list_select_related = ("contract",)
    search_fields = ("reference", "iban", "contract__number")
    fields = list_display
    readonly_fields = (account, "state")

    @admin.display(description="Stand")
    def state(self, mandate: Mandate) -> str:
        return mandate.impediment(timezone.localdate()) or "gültig"
