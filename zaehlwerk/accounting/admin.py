from django.contrib import admin

from zaehlwerk.accounting.models import Account, Client
from zaehlwerk.core.clerks.admins import MasterDataAdmin, SingleRowAdmin, figure


@admin.register(Account)
class AccountAdmin(MasterDataAdmin):
    list_display = ("purpose", figure("vat_rate", "USt.-Satz (%)"), "number", "tax_key")


admin.site.register(Client, SingleRowAdmin)
