from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404

from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.payments.models import Approval
from zaehlwerk.workflows import adjustments


class ApprovalPage(FormPage):
    title, submit = "Bestätigung durch eine zweite Person", "Bestätigen"
    wishes = {"refuse": "Ablehnen"}
    intro = "Prüfen Sie die Angaben anhand dessen, was der Kunde selbst mitgeteilt hat."
    permission_required = "payments.view_approval"
    permission_to_post = "payments.change_approval"
    template_name = "backoffice/second_person.html"

    @cached_property
    def approval(self) -> Approval:
        return get_object_or_404(Approval, pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return list_url(Approval, stand="offen")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(approval=self.approval, contract=self.approval.contract, **kwargs)

    def process(self, form: forms.Form) -> str:
        approval = adjustments.decide(self.approval.pk, self.clerk, self.today, confirmed=not self.wish)
        if approval.entry or approval.adjustment:
            return f"{approval}: {'bestätigt' if approval.confirmed else 'abgelehnt'}."
        if approval.confirmed:
            return "Bestätigt. Die Auszahlung kann mit dem nächsten SEPA-Vorschlag freigegeben werden."
        return "Abgelehnt. So wird nichts ausgezahlt."
