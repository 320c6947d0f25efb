"""Working on a Klärfall: mend its cause, and the parked job is done again at once."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.backoffice.fixes import FIXES, Fix
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.operations import parked_jobs
from zaehlwerk.operations.background import queue
from zaehlwerk.workflows import held_bills

SETTLE = "clarifications.change_clarification"
SELECTION = "clarifications_to_assign"


class ClarificationPage(FormPage):
    permission_required = "clarifications.view_clarification"
    permission_to_post = SETTLE
    template_name = "backoffice/clarification.html"

    @cached_property
    def case(self) -> Clarification:
        cases = Clarification.objects.select_related(
            "contract__customer", "contract__supply_point", "contract__tariff", "assigned_to"
        )
        return get_object_or_404(cases, pk=self.kwargs["pk"])

    @cached_property
    def fix(self) -> type[Fix]:
        fix = FIXES.get(Reason(self.case.reason), Fix)
        return fix if self.request.user.has_perms(fix.permissions) else Fix

    def get_title(self) -> str:
        return f"Klärfall: {self.case.get_reason_display()}"

    def back_url(self) -> str:
        return list_url(Clarification)

    def get_form(self, form_class: Any = None) -> Fix:
        return self.fix(contract=self.case.contract, **self.get_form_kwargs())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract = self.case.contract
        return super().get_context_data(
            case=self.case,
            contract=contract,
            meters=contract.supply_point.meters.all(),
            is_first_bill=hasattr(contract, "takeover")
            and contract.takeover.unbilled_from == contract.unbilled_from,
            **kwargs,
        )

    def process(self, form: Fix) -> str | HttpResponseBase:
        if self.case.resolved_on:
            raise Refusal("Dieser Klärfall ist schon erledigt.")
        if self.wish == "release":
            if not self.request.user.has_perm(held_bills.PERMISSION):
                raise PermissionDenied
            if form.has_changed():
                raise Refusal("Eine Freigabe gilt für die gezeigten Zahlen. Bitte Änderungen erst speichern.")
            held_bills.release([self.case.pk], self.clerk)
        with transaction.atomic():
            form.save(self.today)
        if parked_jobs.needs_mail_server([self.case.pk]):
            queue.start(parked_jobs.retry_now, self.case.pk)
            return "Zählwerk versucht es im Hintergrund. Gelingt es, verlässt der Klärfall die Liste."
        if parked_jobs.retry([self.case.pk], self.today):
            return f"Der Klärfall zum Vertragskonto {self.case.contract} ist erledigt."
        messages.warning(self.request, "Der Vertrag kommt noch nicht weiter.")
        current = self.case.contract.clarifications.open().get(job=self.case.job)
        return redirect("backoffice:clarification", current.pk)


class AssignmentForm(forms.Form):
    assigned_to = forms.optional(
        forms.Row(
            "Bearbeitet von",
            User.objects.filter(is_staff=True, is_active=True).order_by("username"),
            empty_label="niemandem",
        )
    )
    follow_up_on = forms.optional(
        forms.Day("Wiedervorlage am", help_text="Bis dahin ist der Fall nicht „Heute dran“.")
    )
    remark = forms.Line("Vermerk", required=False)


class Assign(FormPage):
    """For one case, or for those ticked in the list."""

    title = "Zuweisen und Wiedervorlage"
    permission_required = SETTLE
    form_class = AssignmentForm

    @cached_property
    def cases(self) -> Any:
        ids = [self.kwargs["pk"]] if self.kwargs else self.request.session.get(SELECTION, [])
        return Clarification.objects.open().filter(pk__in=ids)

    def back_url(self) -> str:
        return (
            reverse("backoffice:clarification", kwargs=self.kwargs)
            if self.kwargs
            else list_url(Clarification)
        )

    def get_initial(self) -> dict[str, Any]:
        current = self.cases.values(*AssignmentForm.base_fields).first() if self.kwargs else None
        return {**(current or {}), "assigned_to": (current and current["assigned_to"]) or self.clerk.pk}

    def process(self, form: AssignmentForm) -> str:
        if form.follow_up_on and form.follow_up_on < self.today:
            raise Refusal("Die Wiedervorlage liegt in der Vergangenheit.")
        count = self.cases.update(
            assigned_to=form.assigned_to, follow_up_on=form.follow_up_on, remark=form.remark
        )
        return f"Gespeichert für {german.count(count, 'Klärfall', 'Klärfälle')}."
