from django.contrib import admin
from django.urls import reverse

from zaehlwerk.billing.models import Bill, InstallmentPlan
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link


@admin.register(Bill)
class BillAdmin(RecordAdmin):
    list_display = ("number", account, "kind", "date", "start", "end", "kwh", "net", "vat", "gross", "pdf")
    list_filter = ("kind", "estimated", "contract__tariff")
    list_select_related = ("contract",)
    search_fields = ("number", "contract__number")
    fields = (*list_display, "annual_kwh", "estimated", "demanded", "paid", "entry")
    readonly_fields = (account, "pdf")

    @admin.display(description="Datei")
    def pdf(self, bill: Bill) -> str:
        return link(reverse("backoffice:document", args=[bill.document_id]), "PDF")


@admin.register(InstallmentPlan)
class InstallmentPlanAdmin(RecordAdmin):
    list_display = ("date", account, "installment", "per_year", "first_due", "replaced_from")
    list_select_related = ("contract",)
    search_fields = ("contract__number",)
