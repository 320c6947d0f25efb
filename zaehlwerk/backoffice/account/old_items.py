"""Correcting the open items and rates that an account came with."""

from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404

from zaehlwerk.backoffice.account.takeover import TakeoverAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.takeovers.models import OldItem, OldKind
from zaehlwerk.workflows.takeover import item_corrections, plans


class ItemForm(forms.Form):
    kind = forms.Choice("Art", OldKind)
    reference = forms.Line("Beleg", 40)
    due_date = forms.Day("Fällig")
    amount = forms.Euros("Offen bei der Übernahme", min_value=ZERO, help_text="0 nimmt den Posten zurück.")
    vat_rate = forms.optional(
        forms.Number(
            "USt.-Satz (%)",
            max_digits=4,
            decimal_places=2,
            help_text="Leer: der gesetzliche, bei Kosten und Zinsen keiner.",
        )
    )
    text = forms.Line("Text", 400, required=False)
    disputed = forms.optional(forms.Euros("Davon bestritten", min_value=ZERO))
    reminded_on = forms.optional(forms.Day("Gemahnt am"))
    reason = forms.Line("Grund", help_text="Steht im Verlauf des Vertrags.")


class CorrectItem(TakeoverAction):
    slug, title = "alter-posten", "Alten Posten berichtigen"
    intro = "Was auf den Posten schon gezahlt ist, bleibt dem Kunden und wird neu verrechnet."
    permission_required = "takeovers.change_olditem"
    template_name = "backoffice/takeover/item.html"
    form_class = ItemForm

    @cached_property
    def item(self) -> OldItem | None:
        pk = self.request.GET.get("posten", "")
        return get_object_or_404(self.contract.old_items, pk=int(pk[:18])) if pk.isdecimal() else None

    def get_initial(self) -> dict[str, Any]:
        return {name: getattr(self.item, name) for name in ItemForm.base_fields if hasattr(self.item, name)}

    def process(self, form: ItemForm) -> str:
        new = OldItem(
            contract=self.contract,
            kind=form.kind,
            reference=form.reference,
            issued_on=self.item.issued_on if self.item else None,
            due_date=form.due_date,
            amount=form.amount,
            vat_rate=form.vat_rate,
            text=form.text,
            disputed=form.disputed or ZERO,
            reminded_on=form.reminded_on,
        )
        item_corrections.correct_item(self.item.pk if self.item else None, new, form.reason, self.today)
        return "Der Posten ist berichtigt." if self.item else "Der Posten ist nachgetragen."


class RatesForm(forms.Form):
    kind = forms.Choice("Art", plans.KINDS)
    total = forms.Euros("Noch zu zahlen", min_value=ZERO, help_text="0 beendet die Vereinbarung.")
    rate = forms.Euros("Monatliche Rate")
    first_day = forms.Day("Nächste Rate am")
    reason = forms.Line("Grund", help_text="Steht im Verlauf des Vertrags.")


class CorrectRates(TakeoverAction):
    slug, title = "alte-raten", "Alte Raten berichtigen"
    intro = "Für Raten, die schon im Altsystem vereinbart waren. Es geht kein Schreiben hinaus."
    permission_required = "takeovers.change_olditem"
    form_class = RatesForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.old_items.debts().filter(entry__open__gt=0).exists()

    def get_initial(self) -> dict[str, Any]:
        claims = OpenItems([self.contract.pk], self.today).claims(self.contract.pk)
        rates = [
            each
            for each in claims
            if each.entry.is_taken_over and each.arrangement and each.arrangement.kind in plans.KINDS
        ]
        if not (rates and (agreed := rates[0].arrangement)):
            return {}
        total = sum_of(each.amount for each in rates)
        return {
            "kind": agreed.kind,
            "total": total,
            "rate": agreed.schedule[0][1],
            "first_day": rates[0].due_date,
        }

    def process(self, form: RatesForm) -> str:
        item_corrections.correct_rates(
            self.contract.pk, form.kind, form.total, form.rate, form.first_day, form.reason, self.today
        )
        return "Die Raten sind berichtigt."
