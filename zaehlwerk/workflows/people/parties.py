"""Adding and ending a contract's further partners, its recipient of post and its payers."""

from datetime import date

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Capacity, Contract, Party, PartyRole
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.numbering import unused_number
from zaehlwerk.core.period import DAY
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.contents import Message

# More names do not fit into the window of an envelope.
MOST_PARTNERS = 6


def stored(person: Customer, today: date) -> Customer:
    """Gives a new person a Kundennummer and saves them. Refuses one who can take on nothing."""
    if person.pk is None:
        person.number = unused_number(Customer, "K", today.year)
        person.full_clean()
        person.save()
    elif person.died_on or not Customer.objects.current().filter(pk=person.pk).exists():
        raise Refusal(f"{person} ist verstorben, gelöscht oder mit einem anderen Kunden zusammengeführt.")
    return person


@transaction.atomic
def add(contract_id: int, party: Party, person: Customer, today: date) -> Party:
    """Stores an unsaved party for a known or a new person. A recipient of post replaces the one before."""
    contract = Contract.objects.locked(contract_id)
    party.contract, party.person = contract, stored(person, today)
    party.full_clean()
    if person == contract.customer:
        raise Refusal("Das ist der Kunde selbst.")
    overlapping = [
        each
        for each in contract.party_list
        if each.role == party.role
        and max(each.since, party.since) <= min(each.until or date.max, party.until or date.max)
    ]
    if party.role == PartyRole.RECIPIENT:
        _make_way_for_recipient(party, overlapping, today)
    elif any(each.person == person for each in overlapping):
        raise Refusal(f"{person.full_name} ist in dieser Zeit schon eingetragen.")
    elif party.role == PartyRole.PARTNER and len(overlapping) + 1 >= MOST_PARTNERS:
        raise Refusal(f"Ein Vertrag hat höchstens {MOST_PARTNERS} Vertragspartner.")
    party.save()
    record(contract, today, f"{party}.")
    if party.role == PartyRole.PARTNER:
        text = (
            f"ab dem {german.day(party.since)} ist auch {person.full_name} unser Vertragspartner. Alle "
            "Vertragspartner haften als Gesamtschuldner: Wir können von jedem den ganzen Betrag verlangen, "
            "insgesamt aber nur einmal (§ 421 BGB). Stimmt das nicht, sagen Sie es uns bitte."
        )
        Message(text=text).issue("Ein weiterer Vertragspartner", Contract.objects.locked(contract_id), today)
    return party


def _make_way_for_recipient(party: Party, overlapping: list[Party], today: date) -> None:
    if not party.person.street:
        raise Refusal(f"{party.person.full_name} hat keine Anschrift. Bitte dort zuerst eine eintragen.")
    if not party.capacity:
        raise Refusal("Bitte angeben, als was die Person die Post erhält.")
    for earlier in overlapping:
        if earlier.since > party.since:
            raise Refusal(f"Für später ist schon eingetragen: {earlier}. Bitte das zuerst beenden.")
        _end(earlier, party.since - DAY, today)


@transaction.atomic
def end(party: Party, last_day: date, today: date) -> None:
    """Ends a party. A last day before its first takes back an entry that was a mistake."""
    contract = Contract.objects.locked(party.contract_id)
    if party.until and party.until < last_day:
        raise Refusal(f"Das endet schon am {german.day(party.until)}.")
    if party.role == PartyRole.PARTNER and last_day >= party.since:
        text = (
            f"{party.person.full_name} ist nur bis zum {german.day(last_day)} unser Vertragspartner, und "
            "haftet weiter für das, was bis dahin geliefert ist. Im Übrigen läuft der Vertrag unverändert."
        )
        Message(text=f"wir bestätigen: {text}").issue("Ein Vertragspartner scheidet aus", contract, today)
    _end(party, last_day, today)


def _end(party: Party, last_day: date, today: date) -> None:
    if last_day < party.since:
        record(party.contract, today, f"Zurückgenommen: {party}.")
        party.delete()
    else:
        party.until = last_day
        party.save()
        record(party.contract, today, f"{party}.")


def end_all(parties: list[Party], last_day: date, today: date) -> None:
    """Ends parties without a letter, as far as they last beyond the day."""
    for party in parties:
        if (party.until or date.max) > last_day:
            _end(party, last_day, today)


def carry_over(old: Contract, new: Contract, today: date) -> None:
    """Gives a contract the people of the one that it continues. A Hausverwaltung stays with its house."""
    for party in old.parties.exclude(until__lt=today):
        if party.capacity != Capacity.MANAGER or old.supply_point_id == new.supply_point_id:
            party.pk, party.contract, party._state.adding = None, new, True
            party.save()
    vars(new).pop("party_list", None)
