from typing import Any

from django.contrib import admin
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse

from zaehlwerk.campaigns.models import Binding, BindingState, Campaign
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link


@admin.register(Campaign)
class CampaignAdmin(RecordAdmin):
    list_display = ("tariff", "subject", "valid_from", "published_on", "progress")
    list_filter = ("tariff", "subject")
    fields = (*list_display, "cause")
    readonly_fields = ("progress",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Campaign]:
        waiting = Count("bindings", filter=Q(bindings__standing=BindingState.ANNOUNCED))
        return Campaign.objects.select_related("tariff").annotate(told=Count("bindings"), waiting=waiting)

    @admin.display(description="Fortschritt")
    def progress(self, campaign: Any) -> str:
        total = campaign.told + campaign.not_yet_told().count()
        text = f"{campaign.told} von {total} Verträgen bearbeitet, {campaign.waiting} warten auf den Versand"
        return link(
            f"{reverse('admin:campaigns_binding_changelist')}?campaign__id__exact={campaign.pk}", text
        )


@admin.register(Binding)
class BindingAdmin(RecordAdmin):
    list_display = ("campaign", account, "standing", "starts_on", "remark", "installment")
    list_filter = ("standing", "campaign")
    list_select_related = ("campaign__tariff", "contract")
    search_fields = ("contract__number",)
