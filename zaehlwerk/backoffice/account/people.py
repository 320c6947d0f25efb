"""Jobs about the people around a contract, and about duplicates."""

from typing import Any

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.fields import CustomerNumber
from zaehlwerk.backoffice.person_form import PersonForm
from zaehlwerk.contracts.models import Capacity, Contract, Party, PartyRole
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation, ask_back
from zaehlwerk.customers import twins
from zaehlwerk.customers.models import Customer
from zaehlwerk.workflows.people import merging, parties


class PartyForm(PersonForm):
    capacity = forms.Choice("Als", Capacity)
    since = forms.Today("Ab")
    until = forms.optional(forms.Day("Bis", help_text="Leer: bis auf Weiteres."))
    reference = forms.Line("Aktenzeichen", 40, required=False)
    iban = forms.Iban("IBAN", 34, required=False)


class _AddParty(AccountAction):
    permission_required = "contracts.add_party"
    form_class = PartyForm
    role: PartyRole
    left_out: tuple[str, ...]

    def prepare(self, form: Any) -> None:
        for name in self.left_out:
            del form.fields[name]

    def process(self, form: PartyForm) -> str:
        party = Party(
            role=self.role,
            capacity=form.capacity or "",
            since=form.since,
            until=form.until,
            reference=form.reference,
            iban=form.iban,
        )
        return f"{parties.add(self.contract.pk, party, form.required_person(), self.today)}."


class AddPartner(_AddParty):
    slug, title = "vertragspartner", "Weiterer Vertragspartner"
    intro = "Haftet als Gesamtschuldner und wird in jedem Schreiben genannt. Wir bestätigen das schriftlich."
    role, left_out = PartyRole.PARTNER, ("capacity", "reference", "iban")


class AddRecipient(_AddParty):
    slug, title = "postempfaenger", "Postempfänger"
    intro = "Erhält in dieser Zeit die Post zu diesem Vertrag und darf ihn im Portal ansehen."
    role, left_out = PartyRole.RECIPIENT, ("iban",)


class AddPayer(_AddParty):
    slug, title = "zahler", "Zahler"
    intro = (
        "Zum Beispiel ein Jobcenter. Eine Überweisung von dieser IBAN, die das Aktenzeichen nennt, wird "
        "diesem Konto gutgeschrieben. Ein Zahler erhält keine Post."
    )
    role, left_out = PartyRole.PAYER, ("capacity",)


class EndForm(forms.Form):
    party = forms.Row("Wer", Party.objects.none())
    last_day = forms.Today("Letzter Tag", help_text="Ein Tag vor dem Beginn nimmt einen Irrtum zurück.")


class EndParty(AccountAction):
    slug, title, submit = "beteiligung-beenden", "Beteiligung beenden", "Beenden"
    permission_required = "contracts.change_party"
    form_class = EndForm

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return bool(contract.party_list)

    def prepare(self, form: Any) -> None:
        form.fields["party"].queryset = self.contract.parties.select_related("person")

    def process(self, form: EndForm) -> str:
        parties.end(form.party, form.last_day, self.today)
        return f"Die Beteiligung von {form.party.person.full_name} ist beendet."


class MergeForm(forms.Form):
    kept: Customer

    twin = CustomerNumber("Kundennummer der Dublette")
    confirmed = Confirmation()

    def clean(self) -> None:
        if self.errors:
            return
        for hindrance in merging.hindrances(self.kept, self.twin):
            self.add_error("twin", hindrance)
        if not self.errors:
            question = f"{twins.described(self.twin)} geht in {twins.described(self.kept)} auf."
            advice = (
                "Die Zugänge zum Portal sehen dann alle Verträge. Das lässt sich nicht rückgängig machen."
            )
            ask_back(self, [question], advice)


class Merge(AccountAction):
    slug, title, submit = "zusammenfuehren", "Kunden zusammenführen", "Zusammenführen"
    intro = (
        "Dieser Kunde bleibt und erhält die Verträge der Dublette. Ausgestellte Schreiben ändern sich nicht, "
        "und die alte Kundennummer führt weiter hierher."
    )
    permission_required = "customers.change_customer"
    form_class = MergeForm

    def prepare(self, form: Any) -> None:
        form.kept = self.contract.customer
        if likely := twins.likely_twins(form.kept):
            form.initial["twin"] = likely[0].number
            form.fields["twin"].help_text = f"Infrage kommt: {'; '.join(map(twins.described, likely))}."

    def process(self, form: MergeForm) -> str:
        merging.merge(self.contract.customer_id, form.twin.pk, self.today)
        return f"{form.twin} ist mit diesem Kunden zusammengeführt."
