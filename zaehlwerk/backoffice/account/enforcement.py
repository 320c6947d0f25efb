"""The cut, and the other means against default."""

from typing import Any

from django.contrib import messages

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.account.dunning import CaseAction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.dunning import collection, disconnection, record, safeguards
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.workflows import arrears

APPROVER = "dunning.approve_disconnection"


class ApprovalForm(forms.Form):
    seen = forms.Tick(
        "Ich habe die Voraussetzungen geprüft und kenne keinen Grund, der gegen die Sperre spricht",
        required=True,
    )


class Approve(CaseAction):
    slug, title, submit = "sperrauftrag", "Sperrauftrag freigeben", "Sperre beauftragen"
    permission_required = APPROVER
    template_name = "backoffice/approval.html"
    stages = (Stage.ANNOUNCED,)
    form_class = ApprovalForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        lines = disconnection.unassigned_payments(self.contract)[:20]
        return super().get_context_data(
            lines=lines, **record.case_overview(self.contract, self.today), **kwargs
        )

    def process(self, form: ApprovalForm) -> str:
        return (
            f"Die Sperre ist ab dem {german.day(disconnection.approve(self.contract.pk, self.today))} "
            "beauftragt."
        )


class ReportForm(forms.Form):
    day = forms.Today("Am")
    operator_cost = forms.optional(
        forms.Euros(
            "Kosten des Netzbetreibers, netto",
            min_value=0,
            help_text="Leer: wie bei ihm hinterlegt.",
        )
    )
    actual_cost = forms.optional(
        forms.Euros(
            "Tatsächliche Kosten insgesamt, netto",
            min_value=0,
            help_text="Mehr wird nicht berechnet.",
        )
    )


class RecordDisconnection(CaseAction):
    slug, title, submit = "sperrmeldung", "Meldung des Netzbetreibers", "Wurde gesperrt"
    wishes = {"failed": "Der Versuch ist gescheitert"}
    form_class = ReportForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return (
            contract.dunning_stage != Stage.DISCONNECTED
            and contract.documents.filter(kind=LetterKind.GRID_ORDER).exists()
        )

    def process(self, form: ReportForm) -> str:
        if self.wish == "failed":
            disconnection.report_failure(
                self.contract.pk,
                today=self.today,
                day=form.day,
                operator_cost=form.operator_cost,
                actual_cost=form.actual_cost,
            )
        elif not disconnection.report_cut(
            self.contract.pk,
            today=self.today,
            day=form.day,
            operator_cost=form.operator_cost,
            actual_cost=form.actual_cost,
        ):
            messages.warning(
                self.request, "Für diesen Tag galt kein Sperrauftrag. Die Wiederherstellung ist beauftragt."
            )
        return "Die Meldung ist erfasst."


class RestorationForm(forms.Form):
    day = forms.Today("Wiederhergestellt am")


class RecordRestoration(AccountAction):
    slug, title, submit = "wiederherstellung", "Wiederherstellung melden", "Wurde wiederhergestellt"
    permission_required = "dunning.change_restoration"
    form_class = RestorationForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.awaited_restoration is not None

    def process(self, form: RestorationForm) -> str:
        disconnection.report_restoration(self.contract.pk, form.day, self.today)
        return "Die Wiederherstellung ist erfasst."


class ReasonForm(forms.Form):
    reason = forms.Line("Grund", 300)


class Lift(CaseAction):
    slug, title, submit = "entsperrung", "Sperre aufheben", "Aufheben"
    intro = (
        "Storniert den Sperrauftrag oder beauftragt die Wiederherstellung, auch wenn noch etwas offen ist."
    )
    stages = (Stage.ORDERED, Stage.DISCONNECTED)
    form_class = ReasonForm

    def process(self, form: ReasonForm) -> str:
        disconnection.cancel_order(self.contract.pk, today=self.today, reason=form.reason)
        return "Der Auftrag an den Netzbetreiber ist geschrieben."


class Theft(CaseAction):
    slug, title, submit = "sofortsperre", "Sofortige Sperre", "Sperre beauftragen"
    intro = (
        "Nur, wenn Energie schuldhaft am Zähler vorbei entnommen wird und die Sperre das verhindern muss "
        "(§ 19 GVV)."
    )
    permission_required = APPROVER
    form_class = ReasonForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not contract.is_finished and contract.dunning_stage not in (Stage.ORDERED, Stage.DISCONNECTED)

    def process(self, form: ReasonForm) -> str:
        disconnection.order_for_theft(self.contract.pk, form.reason, self.today)
        return "Die Sperre ist beauftragt."


class AttemptForm(forms.Form):
    kind = forms.Choice("Art", (FeeKind.PHONE_COLLECTION, FeeKind.FIELD_COLLECTION))
    result = forms.Line("Ergebnis", 300)
    charge = forms.Tick("Die Pauschale der Bedingungen berechnen", initial=True)


class Attempt(CaseAction):
    slug, title = "inkasso", "Anruf oder Besuch"
    stages = tuple(Stage)
    form_class = AttemptForm

    def process(self, form: AttemptForm) -> str:
        collection.note_attempt(
            self.contract.pk, today=self.today, kind=form.kind, result=form.result, charge=form.charge
        )
        return "Der Versuch ist vermerkt."


class HandOverForm(forms.Form):
    agency = forms.Line("Inkassobüro")


class HandOver(CaseAction):
    slug, title, submit = "abgabe", "An Inkassobüro abgeben", "Abgeben"
    form_class = HandOverForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.is_finished and contract.dunning_stage is not None

    def process(self, form: HandOverForm) -> str:
        collection.hand_over(self.contract.pk, today=self.today, agency=form.agency)
        return "Die Forderungen stehen jetzt in der Tabelle für das Inkassobüro."


class TerminateForDefault(CaseAction):
    slug, title, submit = "verzugskuendigung", "Kündigung wegen Verzugs", "Androhen"
    intro = (
        "Es gelten Schwelle und Härtefallprüfung der Sperre. "
        "Kündigen lässt sich zwei Wochen nach Zugang der Androhung."
    )
    wishes = {"terminate": "Jetzt fristlos kündigen"}
    permission_required = APPROVER
    stages = (Stage.REMINDED, Stage.THREATENED, Stage.ANNOUNCED, Stage.DISCONNECTED)

    def process(self, form: forms.Form) -> str:
        if self.wish == "terminate":
            return (
                "Die Lieferung endet am "
                f"{german.day(arrears.terminate_for_default(self.contract.pk, self.today))}."
            )
        return (
            "Kündigen lässt sich ab dem "
            f"{german.day(arrears.threaten_termination(self.contract.pk, self.today))}."
        )


class PrepaymentForm(ReasonForm):
    amount = forms.optional(forms.Euros("Monatlich", help_text="Leer: nach dem erwarteten Verbrauch."))
    months_ahead = forms.Count("Beim ersten Mal für (Monate)", 12, initial=1)


class _Safeguard(CaseAction):
    submit = "Verlangen"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not (contract.supply_end or contract.prepays_since)


class Prepayment(_Safeguard):
    slug, title = "vorauszahlung", "Vorauszahlung verlangen"
    intro = (
        "Nur, wenn zu erwarten ist, dass der Kunde nicht oder nicht rechtzeitig zahlt. "
        "Der Grund steht im Schreiben."
    )
    form_class = PrepaymentForm

    def process(self, form: PrepaymentForm) -> str:
        safeguards.demand_prepayment(
            self.contract.pk,
            today=self.today,
            reason=form.reason,
            amount=form.amount,
            months_ahead=form.months_ahead,
        )
        return "Das Schreiben geht mit dem nächsten Lauf hinaus."


class EndPrepayment(CaseAction):
    slug, title, submit = "vorauszahlung-ende", "Vorauszahlung beenden", "Beenden"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.prepays_since is not None

    def process(self, form: forms.Form) -> str:
        safeguards.end_prepayment(self.contract.pk, self.today)
        return "Es gelten wieder die üblichen Abschläge."


class SecurityForm(ReasonForm):
    amount = forms.Euros("Betrag")


class DemandSecurity(_Safeguard):
    slug, title = "sicherheit", "Sicherheit verlangen"
    intro = (
        "Nur, wenn der Kunde zur Vorauszahlung nicht bereit oder nicht in der Lage ist. "
        "Der Grund steht im Schreiben."
    )
    form_class = SecurityForm

    def process(self, form: SecurityForm) -> str:
        safeguards.demand_security(self.contract.pk, today=self.today, reason=form.reason, amount=form.amount)
        return "Das Schreiben geht mit dem nächsten Lauf hinaus."


class ReleaseSecurity(CaseAction):
    slug, title, submit = "sicherheit-aufloesen", "Sicherheit auflösen", "Zurückgeben"
    wishes = {"use": "Verwerten"}

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.securities.filter(released_on=None).exists()

    def process(self, form: forms.Form) -> str:
        safeguards.release_security(self.contract.pk, self.today, to_use=self.wish == "use")
        return "Die Sicherheit ist mit Zinsen gutgeschrieben."
