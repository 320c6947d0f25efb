"""Storno and new bills, for one contract or many."""

from functools import cached_property
from typing import Any

from django import forms as django_forms
from django.db.models import Count, F
from django.db.models.functions import Abs
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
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


def _carry_on(page: FormPage, correction: Correction, message: str) -> HttpResponseBase:
    contract_ids = list(
        corrections.waiting().filter(correction=correction).values_list("contract", flat=True)
    )
    if len(contract_ids) <= MAX_CONTRACTS_IN_REQUEST:
        corrections.work(contract_ids, page.today)
    else:
        queue.start(runner.advance, runner.create_run(page.today, ["contracts"], page.request.user).pk)
    return page.done(message, reverse("backoffice:correction", args=[correction.pk]))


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

    def perform(self, **values: Any) -> HttpResponseBase:
        bills = Bill.objects.filter(pk__in=self.request.session.pop("bills_to_correct", []))
        return _carry_on(
            self, corrections.propose(bills, today=self.today, **values), "Noch ist nichts gebucht."
        )


class BillCorrectionForm(CorrectionForm):
    field_order = ["bill"]

    bill: Any = django_forms.ModelChoiceField(Bill.objects.none(), label="Ab Rechnung", empty_label=None)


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

    def perform(self, **values: Any) -> str | HttpResponseBase:
        if self.wish == "cancel":
            if not self.request.user.has_perm("billing.change_correction"):
                raise Refusal("Dazu fehlt Ihnen das Recht, Korrekturen freizugeben.")
            corrections.cancel_only(today=self.today, **values)
            return "Die Rechnung ist storniert."
        bills = Bill.objects.filter(pk=values.pop("bill").pk)
        return _carry_on(
            self, corrections.propose(bills, today=self.today, **values), "Noch ist nichts gebucht."
        )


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

    def perform(self, **values: Any) -> str | HttpResponseBase:
        if self.wish == "drop":
            corrections.drop(self.correction)
            return "Die Korrektur ist verworfen."
        count = german.count(corrections.release(self.correction), "Vertrag", "Verträge")
        return _carry_on(self, self.correction, f"Freigegeben: {count}.")
