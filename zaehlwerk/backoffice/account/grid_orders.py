from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.admins import link
from zaehlwerk.documents import outbox
from zaehlwerk.workflows import grid_orders


class PassedOnForm(forms.Form):
    how = forms.Line("Wie und an wen?", help_text="Zum Beispiel: per Fax an die Leitstelle.")


class PassOnGridOrder(AccountAction):
    slug, title = "auftrag-uebermittelt", "Auftrag selbst übermitteln"
    submit = "Als übermittelt vermerken"
    permission_required = "documents.add_document"
    form_class = PassedOnForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return outbox.grid_orders(timezone.localdate()).filter(contract=contract).exists()

    def prepare(self, form: Any) -> None:
        waiting = outbox.grid_orders(self.today).filter(contract=self.contract).order_by("pk")
        field = form.fields["order"] = forms.Row("Auftrag", waiting)
        form.order_fields(["order"])
        if first := waiting.first():
            field.initial = first
            self.intro = format_html(
                "{} ließ sich noch nicht senden. Geben Sie das Schreiben auf anderem Weg an den "
                "Netzbetreiber und vermerken Sie das hier. Zählwerk sendet es dann nicht mehr.",
                link(reverse("backoffice:document", args=[first.pk]), first),
            )

    def process(self, form: PassedOnForm) -> str:
        order = form.cleaned_data["order"]
        grid_orders.note_passed_on(self.contract.pk, order.pk, form.how, self.today)
        return f"„{order.title}“ gilt als übermittelt."
