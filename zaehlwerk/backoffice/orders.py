from functools import cached_property
from typing import Any

from django.forms import RadioSelect
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from zaehlwerk.billing.corridor import range_for_order
from zaehlwerk.contracts.models import Order
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.money import as_decimal
from zaehlwerk.customers import twins
from zaehlwerk.customers.models import Customer
from zaehlwerk.workflows.lifecycle import admission, orders


class DecisionForm(forms.Form):
    start = forms.optional(
        forms.Day("Lieferbeginn", help_text="Leer: wie gewünscht, sonst der nächstmögliche Tag.")
    )
    known = forms.NumberChoice(
        "Ist das ein bekannter Kunde?", required=False, empty_value=None, widget=RadioSelect
    )
    credit_checked = forms.Tick("Die Bonität ist geprüft")
    reason = forms.Line("Grund einer Ablehnung", 300, required=False, help_text="Steht im Schreiben.")


class OrderPage(FormPage):
    permission_required = "contracts.change_order"
    template_name = "backoffice/order.html"
    form_class = DecisionForm

    @cached_property
    def order(self) -> Order:
        return get_object_or_404(Order, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"{self.order}: {self.order.get_kind_display()}"

    def back_url(self) -> str:
        return f"{reverse('admin:contracts_order_changelist')}?stand=offen"

    def prepare(self, form: Any) -> None:
        if not self.order.tariff.credit_check:
            del form.fields["credit_checked"]
        if likely := [] if self.order.customer else twins.likely_twins(self.order.party):
            choices = [(each.pk, f"Ja, {twins.described(each)}") for each in likely]
            form.fields["known"].choices = [*choices, ("", "Nein, einen neuen Kunden anlegen")]
        else:
            del form.fields["known"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        order, notes, earliest = self.order, [], None
        if order.is_open:
            try:
                notes = admission.hindrances(order, self.today, credit_checked=True)
                earliest = admission.earliest_start(order, self.today)
                if admission.tariff_for(order) != order.tariff:
                    notes.append(
                        "Ohne unterbrechbare Versorgung kommt der Vertrag in der Grundversorgung zustande."
                    )
                notes += self._about_wished_installment()
            except Refusal as refusal:
                notes.append(str(refusal))
        return super().get_context_data(order=order, notes=notes, earliest=earliest, **kwargs)

    def _about_wished_installment(self) -> list[str]:
        if not self.order.wished_installment:
            return []
        wished = as_decimal(self.order.wished_installment)
        allowed = range_for_order(self.order, admission.tariff_for(self.order), self.today)
        if wished in allowed:
            return []
        return [
            f"Der gewünschte Abschlag von {german.euro(wished)} passt nicht zum Verbrauch; möglich sind "
            f"{allowed}. Der Vertrag beginnt deshalb mit {german.euro(allowed.nearest(wished))}."
        ]

    def process(self, form: DecisionForm) -> str | HttpResponseBase:
        if self.wish == "decline":
            if not form.reason:
                raise Refusal("Bitte den Grund der Ablehnung angeben.")
            orders.decline(self.order.pk, form.reason, self.today)
            return "Der Auftrag ist abgelehnt."
        known = Customer.objects.get(pk=form.known) if form.known else None
        contract = orders.accept(
            self.order.pk, self.today, form.start, credit_checked=form.credit_checked, known=known
        )
        message = "Der Auftrag ist angenommen. Die Bestätigung geht mit dem nächsten Lauf hinaus."
        return self.done(message, reverse("backoffice:account", args=[contract.pk]))
