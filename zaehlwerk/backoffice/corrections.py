"""Storno and new bills, for one contract or many."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.db.models import Count, F, QuerySet
from django.db.models.functions import Abs
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill, Correction, ItemState
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.operations.background import queue
from zaehlwerk.operations.nightly import runner

# More contracts than this are left to a run in the background.
MAX_CONTRACTS_IN_REQUEST = 20
SHOWN = 50


class CorrectionForm(forms.Form):
    reason = forms.Line("Grund", 300, help_text="Steht im Storno.")
    traceable = forms.Tick("Der Fehler lässt sich auch vor dem letzten Ablesezeitraum feststellen")


def work_out(correction: Correction, page: FormPage) -> bool:
    """Works on the correction's waiting contracts. Returns False if that is left to the background."""
    contract_ids = list(
        corrections.waiting().filter(correction=correction).values_list("contract", flat=True)
    )
    if len(contract_ids) > MAX_CONTRACTS_IN_REQUEST:
        queue.start(runner.advance, runner.create_run(page.today, ["contracts"], page.request.user).pk)
        return False
    corrections.work(contract_ids, page.today)
    return True


def _propose(bills: QuerySet[Bill], form: CorrectionForm, page: FormPage) -> HttpResponseBase:
    correction = corrections.propose(bills, form.reason, page.today, traceable=form.traceable)
    work_out(correction, page)
    return page.done("Noch ist nichts gebucht.", reverse("backoffice:correction", args=[correction.pk]))


def _contracts(count: int) -> str:
    return german.count(count, "Vertrag", "Verträge")


class ProposeCorrection(FormPage):
    title, submit = "Stornieren und neu abrechnen", "Unterschiede berechnen"
    intro = (
        "Betrifft die gewählten Rechnungen und alle, die ihnen folgten. "
        "Gebucht wird erst nach Ihrer Freigabe."
    )
    permission_required = "billing.add_correction"
    form_class = CorrectionForm

    def back_url(self) -> str:
        return reverse("admin:billing_bill_changelist")

    def process(self, form: CorrectionForm) -> HttpResponseBase:
        bills = Bill.objects.filter(pk__in=self.request.session.pop("bills_to_correct", []))
        return _propose(bills, form, self)


class BillCorrectionForm(CorrectionForm):
    field_order = ["bill"]

    bill = forms.Row("Ab Rechnung", Bill.objects.none(), empty_label=None)


class CorrectBill(AccountAction):
    slug, title, submit = "storno", "Storno", "Unterschiede berechnen"
    intro = (
        "Berichtigen Sie zuerst, was falsch war. Dann sehen Sie die Unterschiede, bevor etwas gebucht wird. "
        "„Nur stornieren“ bucht sofort und überlässt die neue Rechnung dem Nachtlauf, "
        "etwa bei falschem Lieferende."
    )
    wishes = {"cancel": "Nur stornieren"}
    permission_required = "billing.add_correction"
    form_class = BillCorrectionForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.bills.filter(is_valid=True).exists()

    def prepare(self, form: Any) -> None:
        form.fields["bill"].queryset = self.contract.bills.filter(is_valid=True).order_by("-start")
        form.fields["bill"].label_from_instance = lambda bill: f"{bill}, {bill.period}"

    def process(self, form: BillCorrectionForm) -> str | HttpResponseBase:
        if self.wish == "cancel":
            if not self.request.user.has_perm("billing.change_correction"):
                raise Refusal("Dazu fehlt Ihnen das Recht, Korrekturen freizugeben.")
            corrections.cancel_only(
                today=self.today, reason=form.reason, traceable=form.traceable, bill=form.bill
            )
            return "Die Rechnung ist storniert."
        bills = Bill.objects.filter(pk=form.bill.pk)
        return _propose(bills, form, self)


class CorrectionPage(FormPage):
    permission_required = "billing.view_correction"
    permission_to_post = "billing.change_correction"
    template_name = "backoffice/correction.html"

    @cached_property
    def correction(self) -> Correction:
        return get_object_or_404(Correction, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.correction)

    def back_url(self) -> str:
        return reverse("admin:billing_correction_changelist")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        items, difference = self.correction.items, F("new_gross") - F("old_gross")
        sums = items.values("state").annotate(count=Count("pk"), sum=euro_sum(difference))
        states = {row["state"]: {**row, "label": ItemState(row["state"]).label} for row in sums}
        largest = items.select_related("contract__customer", "bill").order_by(
            Abs(difference).desc(nulls_first=True)
        )
        return super().get_context_data(
            correction=self.correction, states=states, items=largest[:SHOWN], **kwargs
        )

    def process(self, form: forms.Form) -> str | HttpResponseBase:
        if self.wish == "drop":
            corrections.drop(self.correction)
            return "Die Korrektur ist verworfen."
        items = self.correction.items
        done_before = items.filter(state=ItemState.DONE).count()
        if not (released := corrections.release(self.correction)):
            messages.warning(
                self.request, "Hier wartet nichts mehr auf eine Freigabe. Es wurde nichts gebucht."
            )
            return redirect(self.request.path)
        if not work_out(self.correction, self):
            messages.info(self.request, "Zählwerk bucht im Hintergrund. Diese Seite zeigt den Stand.")
            return redirect(self.request.path)
        posted = items.filter(state=ItemState.DONE).count() - done_before
        if posted:
            messages.success(self.request, f"Freigegeben und gebucht: {_contracts(posted)}.")
        if posted < released:
            messages.warning(
                self.request, f"Nicht gebucht: {_contracts(released - posted)}. Den Grund zeigt die Liste."
            )
        return redirect(self.request.path)
