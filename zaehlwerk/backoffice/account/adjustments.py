"""Kulanz and one-off charges."""

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.core.clerks import forms
from zaehlwerk.ledger.models import Adjustment
from zaehlwerk.workflows import adjustments


def _outcome(adjustment: Adjustment) -> str:
    if adjustment.entry:
        return f"{adjustment} ist gebucht. Der Beleg geht mit dem nächsten Lauf hinaus."
    return f"{adjustment} wartet auf die Bestätigung einer zweiten Person."


class GoodwillForm(forms.Form):
    gross = forms.Euros("Betrag brutto")
    reason = forms.Line("Grund", help_text="Steht auf dem Beleg.")
    is_taxed = forms.Tick(
        "Mindert den Preis der Lieferung und enthält Umsatzsteuer",
        initial=True,
        help_text="Ohne Haken ist es Schadenersatz oder eine Erstattung von Kosten.",
    )


class GrantGoodwill(AccountAction):
    slug, title, submit = "kulanz", "Kulanz", "Gutschreiben"
    permission_required = "ledger.add_adjustment"
    form_class = GoodwillForm

    def process(self, form: GoodwillForm) -> str:
        return _outcome(
            adjustments.grant_goodwill(
                self.contract.pk, form.gross, form.reason, self.today, is_taxed=form.is_taxed
            )
        )


class ChargeForm(forms.Form):
    net = forms.Euros("Betrag netto")
    reason = forms.Line("Leistung", help_text="Steht auf der Rechnung.")
    is_taxed = forms.Tick(
        "Zuzüglich Umsatzsteuer", initial=True, help_text="Ohne Haken ist es Schadenersatz."
    )


class ChargeOnce(AccountAction):
    slug, title, submit = "leistung", "Sonstige Leistung berechnen", "Berechnen"
    permission_required = "ledger.add_adjustment"
    form_class = ChargeForm

    def process(self, form: ChargeForm) -> str:
        return _outcome(
            adjustments.charge(self.contract.pk, form.net, form.reason, self.today, is_taxed=form.is_taxed)
        )
