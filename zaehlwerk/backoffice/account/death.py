"""Jobs after a death."""

from typing import Any, assert_never

from django import forms as django_forms
from django.db import transaction

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.person_form import PersonForm
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.customers.models import Customer
from zaehlwerk.workflows.people import deaths


def _living_people(contract: Contract) -> list[Customer]:
    people = dict.fromkeys([contract.customer, *(each.person for each in contract.party_list)])
    return [each for each in people if not (each.died_on or each.is_business)]


class DeathForm(PersonForm):
    headings = {**PersonForm.headings, "known": "Wer kümmert sich um den Nachlass? Falls schon bekannt"}

    who = forms.NumberChoice("Verstorben ist")
    died_on = forms.Day("Todestag")


class ReportDeath(AccountAction):
    slug, title, submit = "todesfall", "Todesfall", "Todesfall erfassen"
    intro = (
        "Auf allen Verträgen des Verstorbenen enden Lastschrift und Mahnungen, und die Post geht an den "
        "Nachlass. Stirbt ein weiterer Vertragspartner, läuft der Vertrag ohne ihn weiter."
    )
    permission_required = "customers.change_customer"
    form_class = DeathForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return bool(_living_people(contract))

    def prepare(self, form: Any) -> None:
        form.fields["who"].choices = [(each.pk, each.full_name) for each in _living_people(self.contract)]

    def process(self, form: DeathForm) -> str:
        deaths.report(form.who, form.died_on, self.today, form.person)
        return "Der Todesfall ist erfasst."


class EstateDecision(Term):
    PASSES = "passes", "Der Vertrag geht auf die Person unten über"
    ENDS = "ends", "Der Vertrag endet"
    CONTACT = "contact", "Noch offen; die Person unten erhält die Post"
    MISTAKE = "mistake", "Der Todesfall war ein Irrtum"


class EstateForm(PersonForm):
    decision = forms.Choice("Wie geht es weiter?", EstateDecision, widget=django_forms.RadioSelect)
    last_day = forms.optional(
        forms.Day("Letzter Liefertag", help_text="Nur wenn der Vertrag endet. Leer: so bald wie möglich.")
    )


class SettleEstate(AccountAction):
    slug, title = "nachlass", "Nachlass regeln"
    intro = "Endet der Vertrag, erhält die Person unten die Schlussrechnung."
    permission_required = "customers.change_customer"
    form_class = EstateForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return contract.customer.died_on is not None

    def get_initial(self) -> dict[str, Any]:
        partners = self.contract.partners_on(self.today)[1:]
        return {"known": partners[0].number, "decision": EstateDecision.PASSES} if partners else {}

    @transaction.atomic
    def process(self, form: EstateForm) -> str:
        pk, today = self.contract.pk, self.today
        match form.decision:
            case EstateDecision.PASSES:
                deaths.pass_on(pk, form.required_person(), today)
                return f"Der Vertrag läuft jetzt auf {form.required_person().full_name}."
            case EstateDecision.ENDS:
                if form.person:
                    deaths.name_contact(pk, form.person, today)
                return f"Die Lieferung endet am {german.day(deaths.end_contract(pk, form.last_day, today))}."
            case EstateDecision.CONTACT:
                deaths.name_contact(pk, form.required_person(), today)
                return f"Die Post geht an {form.required_person().full_name}."
            case EstateDecision.MISTAKE:
                deaths.take_back(pk, today)
                return "Der Todesfall ist zurückgenommen. Ein Mandat muss neu erteilt werden."
            case _:
                assert_never(form.decision)
