"""What a clerk records on a dunning case."""

from typing import Any

from django.urls import reverse
from django.utils import timezone

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.fields import EntryChoice
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.dunning import agreements, protection
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.dunning.models import Block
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
    until = forms.optional(forms.Day("Bis", help_text="Bei Härtefall und Insolvenz darf das offen bleiben."))


class AddBlock(CaseAction):
    slug, title = "mahnsperre", "Mahnsperre oder Härtefall"
    intro = (
        "Gilt sofort: Ein Sperrauftrag wird storniert, "
        "und bei einem Härtefall wird die Versorgung wiederhergestellt."
    )
    permission_required = "dunning.add_block"
    form_class = BlockForm

    def process(self, form: BlockForm) -> str:
        protection.block(
            self.contract.pk, today=self.today, kind=form.kind, reason=form.reason, until=form.until
        )
        return f"Erfasst: {form.kind.label}."


class LiftBlockForm(forms.Form):
    block = forms.Row("Hindernis", Block.objects.none())


class LiftBlock(CaseAction):
    slug, title, submit = "hindernis-aufheben", "Hindernis aufheben", "Aufheben"
    form_class = LiftBlockForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.blocks.holding_on(timezone.localdate()).exists()

    def prepare(self, form: Any) -> None:
        form.fields["block"].queryset = self.contract.blocks.holding_on(self.today)

    def process(self, form: LiftBlockForm) -> str:
        protection.lift(form.block, self.today)
        return "Das Hindernis ist aufgehoben."


class ReturnedMailForm(forms.Form):
    letter = forms.Row("Schreiben", Document.objects.none())


class ReturnedMail(CaseAction):
    slug, title = "postruecklauf", "Post kam zurück"
    intro = (
        "Das Mahnen ruht, bis Sie die Anschrift berichtigt und das Hindernis aufgehoben haben. "
        "Fristen beginnen dann neu."
    )
    form_class = ReturnedMailForm

    def prepare(self, form: Any) -> None:
        to_others = LetterKind.GRID_ORDER, LetterKind.WELFARE_NOTICE
        sent = self.contract.documents.exclude(sent_on=None).exclude(kind__in=to_others)
        form.fields["letter"].queryset = sent.defer("content").order_by("-pk")

    def process(self, form: ReturnedMailForm) -> str:
        protection.note_returned_mail(form.letter, self.today)
        return "Der Rücklauf ist erfasst."


class ObjectionForm(forms.Form):
    entry = EntryChoice("Posten")
    kind = forms.Choice("Art", (ObjectionKind.DISPUTE, ObjectionKind.PRICE_RISE, ObjectionKind.ARBITRATION))
    amount = forms.optional(forms.Euros("Betrag", help_text="Leer: alles, was davon offen ist."))


class Contest(CaseAction):
    slug, title = "einwand", "Forderung bestritten"
    intro = "Der Betrag wird weder gemahnt noch abgebucht und zählt nicht zum Rückstand."
    form_class = ObjectionForm

    def prepare(self, form: Any) -> None:
        form.fields["entry"].queryset = self.contract.entries.filter(open__gt=0)

    def process(self, form: ObjectionForm) -> str:
        protection.contest(today=self.today, entry=form.entry, kind=form.kind, amount=form.amount)
        return "Der Einwand ist erfasst."


class SettlementForm(forms.Form):
    objection = forms.Row("Einwand", Objection.objects.none())
    result = forms.Line("Ergebnis", help_text="Zum Beispiel ein Titel oder die Rücknahme des Einwands.")


class SettleObjection(CaseAction):
    slug, title = "einwand-erledigt", "Einwand erledigt"
    form_class = SettlementForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return Objection.objects.filter(entry__contract=contract, ended_on=None).exists()

    def prepare(self, form: Any) -> None:
        form.fields["objection"].queryset = Objection.objects.filter(
            entry__contract=self.contract, ended_on=None
        )

    def process(self, form: SettlementForm) -> str:
        protection.settle_objection(today=self.today, objection=form.objection, result=form.result)
        return "Die Forderung zählt wieder."


class Consent(CaseAction):
    slug, title, submit = "einwilligung", "Einwilligung zum Sozialamt", "Erfassen"
    intro = "Der Sozialhilfeträger wird informiert; gesperrt werden darf erst acht Werktage danach."
    stages = THREATENED

    def process(self, form: forms.Form) -> str:
        protection.note_consent(self.contract.pk, self.today)
        return "Die Nachricht an den Sozialhilfeträger ist geschrieben."


class RequestOffer(CaseAction):
    slug, title, submit = "angebot", "Angebot verlangt", "Angebot schreiben"
    stages = THREATENED

    def process(self, form: forms.Form) -> str:
        protection.request_offer(self.contract.pk, self.today)
        return "Das Angebot geht mit dem nächsten Lauf hinaus."


class AcceptanceForm(forms.Form):
    months = forms.optional(forms.Count("Laufzeit in Monaten", 24, help_text="Leer: wie angeboten."))


class Accept(CaseAction):
    slug, title, submit = "abwendung", "Abwendungsvereinbarung", "Annahme erfassen"
    intro = "Der Kunde hat in Textform angenommen. Ein Sperrauftrag wird sofort storniert."
    stages = (*THREATENED, Stage.DISCONNECTED)
    form_class = AcceptanceForm

    def process(self, form: AcceptanceForm) -> str:
        return f"Die {agreements.accept(self.contract.pk, form.months, self.today)} gilt."


class PauseForm(forms.Form):
    count = forms.Count("Raten", agreements.MOST_PAUSES, initial=1)
    goodwill = forms.Tick("Aus Kulanz")


class Pause(CaseAction):
    slug, title = "ratenpause", "Raten aussetzen"
    stages = (Stage.AGREEMENT,)
    form_class = PauseForm

    def process(self, form: PauseForm) -> str:
        agreements.pause(self.contract.pk, today=self.today, count=form.count, goodwill=form.goodwill)
        return "Die Raten sind verschoben."


class SpreadForm(forms.Form):
    months = forms.Count(
        "Zahl der Raten", agreements.LONGEST_PLAN_MONTHS, initial=1, help_text="1: eine Stundung."
    )
    first_day = forms.optional(forms.Day("Erste Zahlung am", help_text="Leer: zwei Wochen nach Zugang."))


class Spread(CaseAction):
    slug, title = "stundung", "Stundung oder Ratenplan"
    intro = "Gilt für alles, was offen ist, außer für kommende Abschläge."
    form_class = SpreadForm

    def process(self, form: SpreadForm) -> str:
        agreements.spread(self.contract.pk, today=self.today, months=form.months, first_day=form.first_day)
        return "Die Vereinbarung gilt."
