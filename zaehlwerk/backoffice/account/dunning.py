"""What a clerk records on a dunning case."""

from typing import Any

from django.urls import reverse
from django.utils import timezone

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.fields import EntryChoice
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.dunning import agreements, protection
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.ledger.models import Objection


class CaseAction(AccountAction):
    permission_required = "dunning.change_case"
    stages: tuple[Stage, ...] = ()
    """The stages at which it is offered; none means always."""

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return not cls.stages or contract.dunning_stage in cls.stages

    def back_url(self) -> str:
        return reverse("backoffice:case", args=[self.kwargs["pk"]])


THREATENED = (Stage.THREATENED, Stage.ANNOUNCED, Stage.ORDERED)


class BlockForm(forms.Form):
    kind = forms.Choice("Art", (BlockKind.HOLD, BlockKind.HARDSHIP, BlockKind.PROSPECT, BlockKind.INSOLVENCY))
    reason = forms.Line("Grund", 300)
    until = forms.Day("Bis", required=False, help_text="Bei Härtefall und Insolvenz darf das offen bleiben.")


class AddBlock(CaseAction):
    slug, title = "mahnsperre", "Mahnsperre oder Härtefall"
    intro = (
        "Gilt sofort: Ein Sperrauftrag wird storniert, "
        "und bei einem Härtefall wird die Versorgung wiederhergestellt."
    )
    permission_required = "dunning.add_block"
    form_class = BlockForm

    def perform(self, **values: Any) -> str:
        protection.block(self.contract.pk, today=self.today, **values)
        return f"Erfasst: {values['kind'].label}."


class LiftBlock(CaseAction):
    slug, title, submit = "hindernis-aufheben", "Hindernis aufheben", "Aufheben"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.blocks.holding_on(timezone.localdate()).exists()

    def prepare(self, form: Any) -> None:
        form.fields["block"] = forms.Row("Hindernis", self.contract.blocks.holding_on(self.today))

    def perform(self, **values: Any) -> str:
        protection.lift(values["block"], self.today)
        return "Das Hindernis ist aufgehoben."


class ReturnedMail(CaseAction):
    slug, title = "postruecklauf", "Post kam zurück"
    intro = (
        "Das Mahnen ruht, bis Sie die Anschrift berichtigt und das Hindernis aufgehoben haben. "
        "Fristen beginnen dann neu."
    )

    def prepare(self, form: Any) -> None:
        to_others = LetterKind.GRID_ORDER, LetterKind.WELFARE_NOTICE
        sent = self.contract.documents.exclude(sent_on=None).exclude(kind__in=to_others)
        sent = sent.defer("content").order_by("-pk")
        form.fields["letter"] = forms.Row("Schreiben", sent)

    def perform(self, **values: Any) -> str:
        protection.note_returned_mail(values["letter"], self.today)
        return "Der Rücklauf ist erfasst."


class ObjectionForm(forms.Form):
    entry = EntryChoice("Posten")
    kind = forms.Choice("Art", (ObjectionKind.DISPUTE, ObjectionKind.PRICE_RISE, ObjectionKind.ARBITRATION))
    amount = forms.Euros("Betrag", required=False, help_text="Leer: alles, was davon offen ist.")


class Contest(CaseAction):
    slug, title = "einwand", "Forderung bestritten"
    intro = "Der Betrag wird weder gemahnt noch abgebucht und zählt nicht zum Rückstand."
    form_class = ObjectionForm

    def prepare(self, form: Any) -> None:
        form.fields["entry"].queryset = self.contract.entries.filter(open__gt=0)

    def perform(self, **values: Any) -> str:
        protection.contest(today=self.today, **values)
        return "Der Einwand ist erfasst."


class SettleObjection(CaseAction):
    slug, title = "einwand-erledigt", "Einwand erledigt"

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return Objection.objects.filter(entry__contract=contract, ended_on=None).exists()

    def prepare(self, form: Any) -> None:
        form.fields["objection"] = forms.Row(
            "Einwand", Objection.objects.filter(entry__contract=self.contract, ended_on=None)
        )
        form.fields["result"] = forms.Line(
            "Ergebnis", help_text="Zum Beispiel ein Titel oder die Rücknahme des Einwands."
        )

    def perform(self, **values: Any) -> str:
        protection.settle_objection(today=self.today, **values)
        return "Die Forderung zählt wieder."


class Consent(CaseAction):
    slug, title, submit = "einwilligung", "Einwilligung zum Sozialamt", "Erfassen"
    intro = "Der Sozialhilfeträger wird informiert; gesperrt werden darf erst acht Werktage danach."
    stages = THREATENED

    def perform(self, **values: Any) -> str:
        protection.note_consent(self.contract.pk, self.today)
        return "Die Nachricht an den Sozialhilfeträger ist geschrieben."


class RequestOffer(CaseAction):
    slug, title, submit = "angebot", "Angebot verlangt", "Angebot schreiben"
    stages = THREATENED

    def perform(self, **values: Any) -> str:
        protection.request_offer(self.contract.pk, self.today)
        return "Das Angebot geht mit dem nächsten Lauf hinaus."


class AcceptanceForm(forms.Form):
    months = forms.Count("Laufzeit in Monaten", 24, required=False, help_text="Leer: wie angeboten.")


class Accept(CaseAction):
    slug, title, submit = "abwendung", "Abwendungsvereinbarung", "Annahme erfassen"
    intro = "Der Kunde hat in Textform angenommen. Ein Sperrauftrag wird sofort storniert."
    stages = (*THREATENED, Stage.DISCONNECTED)
    form_class = AcceptanceForm

    def perform(self, **values: Any) -> str:
        return f"Die {agreements.accept(self.contract.pk, values['months'], self.today)} gilt."


class PauseForm(forms.Form):
    count = forms.Count("Raten", agreements.MOST_PAUSES, initial=1)
    goodwill = forms.Tick("Aus Kulanz")


class Pause(CaseAction):
    slug, title = "ratenpause", "Raten aussetzen"
    stages = (Stage.AGREEMENT,)
    form_class = PauseForm

    def perform(self, **values: Any) -> str:
        agreements.pause(self.contract.pk, today=self.today, **values)
        return "Die Raten sind verschoben."


class SpreadForm(forms.Form):
    months = forms.Count(
        "Zahl der Raten", agreements.LONGEST_PLAN_MONTHS, initial=1, help_text="1: eine Stundung."
    )
    first_day = forms.Day("Erste Zahlung am", required=False, help_text="Leer: zwei Wochen nach Zugang.")


class Spread(CaseAction):
    slug, title = "stundung", "Stundung oder Ratenplan"
    intro = "Gilt für alles, was offen ist, außer für kommende Abschläge."
    form_class = SpreadForm

    def perform(self, **values: Any) -> str:
        agreements.spread(self.contract.pk, today=self.today, **values)
        return "Die Vereinbarung gilt."
