from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from zaehlwerk.billing.models import Bill, Correction, CorrectionItem, InstallmentPlan
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link


@admin.register(Bill)
class BillAdmin(RecordAdmin):
    list_display = (
        "number",
        account,
        "kind",
        "date",
        "start",
        "end",
        "kwh",
        "net",
        "gross",
        "is_valid",
        "pdf",
    )
    list_filter = ("kind", "is_valid", "estimated", "contract__tariff")
    date_hierarchy = "date"
    actions = ["export", "correct"]
    list_select_related = ("contract",)
    search_fields = ("number", "contract__number")
    fields = (*list_display, "vat", "annual_kwh", "estimated", "demanded", "paid", "entry")
    readonly_fields = (account, "pdf")

    def has_correct_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.add_correction")

    @admin.action(description="Stornieren und neu abrechnen …", permissions=["correct"])
    def correct(self, request: HttpRequest, bills: QuerySet[Bill]) -> HttpResponse:
        request.session["bills_to_correct"] = list(bills.values_list("pk", flat=True))
        return redirect("backoffice:propose_correction")

    @admin.display(description="Datei")
    def pdf(self, bill: Bill) -> str:
        return link(reverse("backoffice:document", args=[bill.document_id]), "PDF")


@admin.register(InstallmentPlan)
class InstallmentPlanAdmin(RecordAdmin):
    list_display = ("date", account, "installment", "per_year", "first_due", "replaced_from")
    list_select_related = ("contract",)
    search_fields = ("contract__number",)


@admin.register(Correction)
class CorrectionAdmin(RecordAdmin):
    list_display = ("page", "reason", "proposed_by", "automatic")
    list_display_links = None
    list_select_related = ("proposed_by",)

    @admin.display(description="Korrektur", ordering="id")
    def page(self, correction: Correction) -> str:
        return link(reverse("backoffice:correction", args=[correction.pk]), correction)


@admin.register(CorrectionItem)
class CorrectionItemAdmin(RecordAdmin):
    list_display = (
        "page",
        account,
        "bill",
        "state",
        "old_kwh",
        "new_kwh",
        "old_gross",
        "new_gross",
        "problem",
    )
    list_display_links = None
    list_filter = ("state",)
    list_select_related = ("contract", "bill", "correction")

    @admin.display(description="Korrektur", ordering="correction")
    def page(self, item: CorrectionItem) -> str:
        return link(reverse("backoffice:correction", args=[item.correction_id]), item.correction)
