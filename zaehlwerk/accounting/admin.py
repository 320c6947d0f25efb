from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest

from zaehlwerk.accounting.chart import length_problems
from zaehlwerk.accounting.models import Account, Client
from zaehlwerk.core.clerks.admins import MasterDataAdmin, SingleRowAdmin, figure


@admin.register(Account)
class AccountAdmin(MasterDataAdmin):
    list_display = ("purpose", figure("vat_rate", "USt.-Satz (%)"), "number", "tax_key")


@admin.register(Client)
class ClientAdmin(SingleRowAdmin):
    def save_model(self, request: HttpRequest, obj: Client, form: Any, change: bool) -> None:
        # Only a warning, since the accounts can follow a new length only after it is saved.
        super().save_model(request, obj, form, change)
        for problem in length_problems():
            messages.warning(request, problem)
