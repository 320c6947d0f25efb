"""In arrears: what is owed, what happens when, and how to stop it."""

from functools import cached_property
from typing import Any

from django import forms as django_forms

from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.dunning import protection
from zaehlwerk.portal.customer.pages import ContractPage
from zaehlwerk.portal.customer.service import ReliefForm
from zaehlwerk.selfservice import postbox
from zaehlwerk.workflows.selfservice import relief, requests

_STEPS = (LetterKind.REMINDER, LetterKind.THREAT, LetterKind.ANNOUNCEMENT, LetterKind.AGREEMENT)


class _InArrears(ContractPage):
    tab = "account"

    @cached_property
    def situation(self) -> relief.Situation:
        return relief.Situation(self.contract, self.today)

    @cached_property
    def offer(self) -> relief.Offer:
        if (offer := self.situation.offer) is None:
            raise Refusal("Eine Abwendungsvereinbarung lässt sich zurzeit nicht online schließen.")
        return offer


class Arrears(_InArrears):
    title = "Rückstand und Hilfe"
    template_name = "portal/arrears.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract, situation, today = self.contract, self.situation, self.today
        case, claims = situation.case, situation.items.claims(contract.pk)
        overdue = [claim for claim in claims if claim.is_overdue(today)]
        sent = postbox.letters_of(contract).filter(
            kind__in=_STEPS, date__gte=case.opened_on if case else today
        )
        return super().get_context_data(
            stage=case and case.stage,
            decision=situation.decision,
            is_protected=bool(situation.facts.blocks),
            offer=situation.offer,
            overdue=overdue,
            payable=sum(claim.amount for claim in overdue),
            payee=letters.letterhead(self.supplier),
            rates=[claim for claim in claims if claim.arrangement and not claim.is_overdue(today)][:1],
            sent=sent.defer("content").reverse(),
            **kwargs,
        )


class _ArrearsForm(_InArrears, ReliefForm):
    def back_url(self) -> str:
        return self.url("arrears")


class AgreementForm(forms.Form):
    months = forms.NumberChoice("Laufzeit")
    debt = forms.Number("Rückstand", decimal_places=2, widget=django_forms.HiddenInput)


class Agreement(_ArrearsForm):
    title, submit = "Abwendungs\N{SOFT HYPHEN}vereinbarung", "Vereinbarung verbindlich annehmen"
    template_name = "portal/agreement.html"
    form_class = AgreementForm

    def prepare(self, form: Any) -> None:
        form.fields["months"].choices = [
            (months, f"{months} Raten zu {german.euro(schedule[0][1])}")
            for months, schedule in self.offer.schedules.items()
        ]
        first_day = self.offer.schedules[self.offer.proposed][0][0]
        form.fields[
            "months"
        ].help_text = (
            f"Monatlich ab dem {german.day(first_day)}. Spätere Raten können einen Cent niedriger sein."
        )
        form.initial |= {"months": self.offer.proposed, "debt": str(self.offer.debt)}
        if form.is_bound and form.is_valid():
            # Should the form come back, it shows and holds the sum of now.
            form.data = form.data.copy()
            form.data["debt"] = str(self.offer.debt)

    def perform(self, form: AgreementForm) -> str:
        relief.accept_agreement(self.contract.pk, today=self.today, months=form.months, debt=form.debt)
        change = (
            f"Die Abwendungsvereinbarung über {german.euro(self.offer.debt)} in "
            f"{form.months} Raten gilt. "
            "Wir sperren nicht. Alle Termine stehen in Ihrer Postbox."
        )
        self.confirm_by_mail(change)
        return change


class RequestOffer(_ArrearsForm):
    title, submit = "Angebot anfordern", "Angebot anfordern"

    def prepare(self, form: Any) -> None:
        self.intro = (
            f"Wir bieten Ihnen schriftlich an, {german.euro(self.offer.debt)} in Raten zu zahlen. "
            "Die Sperre ist erst abgewendet, wenn Sie annehmen."
        )

    def perform(self, form: forms.Form) -> str:
        protection.request_offer(self.contract.pk, self.today)
        return "Das Angebot liegt in Ihrer Postbox. Annehmen können Sie es auch hier."


class RatesForm(forms.Form):
    text = forms.Paragraphs("Was können Sie zahlen, und ab wann?")


class AskForRates(_ArrearsForm):
    title, submit = "Raten oder Aufschub anfragen", "Anfrage senden"
    intro = (
        "Wir melden uns binnen einer Woche. Die Anfrage allein hält eine Sperre nicht auf; rufen Sie an, "
        "wenn es eilt."
    )
    form_class = RatesForm

    def perform(self, form: RatesForm) -> str:
        requests.ask_for_rates(self.contract.pk, form.text, self.today)
        return "Ihre Anfrage ist eingegangen."


class HardshipForm(forms.Form):
    text = forms.Paragraphs(
        "Warum träfe eine Sperre Ihren Haushalt besonders hart?",
        min_length=10,
        help_text="Zum Beispiel Krankheit, Pflege, hohes Alter, kleine Kinder oder ein medizinisches Gerät.",
    )
    agreed = forms.Tick("Angaben zur Gesundheit dürfen für diese Prüfung verwendet werden", required=True)


class Hardship(_ArrearsForm):
    title, submit = "Härtefall melden", "Härtefall melden"
    intro = (
        "Wäre eine Sperre unverhältnismäßig, etwa bei Gefahr für Leib oder Leben, dürfen wir nicht sperren."
    )
    form_class = HardshipForm

    def perform(self, form: HardshipForm) -> str:
        if relief.report_hardship(self.contract.pk, form.text, self.today):
            return "Ihre Meldung ist eingegangen. Solange wir sie prüfen, sperren wir nicht."
        return (
            "Ihre Meldung ist eingegangen. Bitte rufen Sie uns auch an, damit es schnell geht: "
            f"{self.supplier.phone}."
        )
