"""A customer's death, and what becomes of the contract. It passes to the heirs by law (§ 1922 BGB)."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q

from zaehlwerk.billing.letter_contents import ChangedPayments
from zaehlwerk.contracts import market
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Capacity, Concern, ConcernKind, Contract, EndReason, Party, PartyRole
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.customers.models import Customer
from zaehlwerk.customers.names import is_name_of
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.dunning import protection
from zaehlwerk.dunning.law.facts import BlockKind
from zaehlwerk.workflows import bank_details
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.terminations import confirm_end
from zaehlwerk.workflows.people import parties
from zaehlwerk.workflows.selfservice import access

# § 1944 BGB gives heirs six weeks to disclaim.
TIME_FOR_HEIRS = timedelta(weeks=6)
CONDOLENCE_TITLE = "Zum Todesfall"
_CONDOLENCE = (
    "wir haben erfahren, dass {name} verstorben ist, und sprechen Ihnen unser Beileid aus.\n\n"
    "Wir buchen vorerst nicht mehr ab und mahnen nicht. Der Vertrag besteht fort (§ 1922 BGB), und die "
    "Abschläge laufen weiter. Bitte teilen Sie uns mit, sobald es Ihnen möglich ist, wer ihn weiterführt "
    "oder wann er enden soll, und nennen Sie uns dabei den Zählerstand."
)


@transaction.atomic
def report(person_id: int, died_on: date, today: date, contact: Customer | None = None) -> None:
    """Stops debits and dunning on all of a person's contracts. Post goes to `contact`, or to the heirs."""
    ids = Contract.objects.filter(Q(customer=person_id) | Q(parties__person=person_id)).values_list(
        "pk", flat=True
    )
    list(Contract.objects.lock(set(ids)).values_list("pk"))
    person = Customer.objects.get(pk=person_id)
    _check(person, died_on, today)
    person.died_on = died_on
    person.save()
    access.revoke(person.accesses.all())
    person.invitations.all().delete()
    for consent in person.consents.filter(revoked_on=None):
        consent.revoked_on = max(today, consent.given_on)
        consent.save()
    for party in person.parties.exclude(until__lt=died_on):
        _take_out(party, died_on, today)
    contact = contact and parties.stored(contact, today)
    for contract in person.contracts.with_parties():
        _halt(contract, died_on, contact, today)


def _check(person: Customer, died_on: date, today: date) -> None:
    if person.died_on:
        raise Refusal(f"Der Todesfall vom {german.day(person.died_on)} ist schon erfasst.")
    if person.is_business:
        raise Refusal("Der Kunde ist eine Firma. Ist ihr Inhaber verstorben, bitte zuerst die Anrede ändern.")
    if not (person.born_on or date.min) <= died_on <= today:
        raise Refusal("Der Todestag liegt in der Zukunft oder vor dem Geburtsdatum.")


def _take_out(party: Party, died_on: date, today: date) -> None:
    """Ends a dead person's part in somebody else's contract, which goes on."""
    contract = Contract.objects.locked(party.contract_id)
    record(contract, today, f"{party.person.full_name} ist am {german.day(died_on)} verstorben.")
    parties.end_all([party], died_on, today)
    mandate = contract.mandates.filter(revoked_on=None).first()
    if mandate and is_name_of(mandate.holder, party.person):
        bank_details.revoke(contract.pk, today)


def _halt(contract: Contract, died_on: date, contact: Customer | None, today: date) -> None:
    name = contract.customer.full_name
    record(contract, today, f"{name} ist am {german.day(died_on)} verstorben.")
    if mandate := bank_details.end_mandate(contract, today):
        record(contract, today, f"Mandat {mandate} endet.")
    # § 1870 BGB: a Betreuung ends with the death.
    parties.end_all(
        [each for each in contract.party_list if each.capacity == Capacity.GUARDIAN], died_on, today
    )
    if contact:
        name_contact(contract.pk, contact, today)
    if contract.is_finished and not contract.entries.unsettled().exists():
        return
    protection.block(contract.pk, BlockKind.DEATH, "Der Nachlass ist nicht geklärt.", None, today)
    Concern.objects.create(
        contract=contract,
        kind=ConcernKind.ESTATE,
        opened_on=today,
        due_on=today + TIME_FOR_HEIRS,
        text="Bitte unter „Nachlass regeln“ erfassen, ob der Vertrag endet oder auf wen er übergeht.",
    )
    if not contract.is_finished:
        text = _CONDOLENCE.format(name=name)
        Message(text=text).issue(CONDOLENCE_TITLE, Contract.objects.locked(contract.pk), today)


def name_contact(contract_id: int, contact: Customer, today: date) -> None:
    """Sends the post to whoever looks after the estate."""
    party = Party(role=PartyRole.RECIPIENT, capacity=Capacity.ESTATE, since=today)
    parties.add(contract_id, party, contact, today)


def _of_the_dead(contract_id: int) -> tuple[Contract, date]:
    contract = Contract.objects.locked(contract_id)
    if contract.customer.died_on is None:
        raise Refusal("Für diesen Kunden ist kein Todesfall erfasst.")
    return contract, contract.customer.died_on


@transaction.atomic
def end_contract(contract_id: int, wished_end: date | None, today: date) -> date:
    """Ends the supply without notice, and returns its last day. Dunning rests until somebody is liable."""
    contract, died_on = _of_the_dead(contract_id)
    earliest = max(market.earliest_move_out(Commodity(contract.tariff.commodity), today), died_on)
    last_day = wished_end or max(earliest, today)
    if last_day < earliest:
        raise Refusal(f"Abmelden lässt sich die Lieferung frühestens zum {german.day(earliest)}.")
    end_supply(contract, last_day, EndReason.DEATH, today, today)
    confirm_end(contract, today)
    return last_day


@transaction.atomic
def pass_on(contract_id: int, successor: Customer, today: date) -> None:
    """Makes an heir or a partner the customer. Prices, term, balance and all that was issued stay."""
    contract, died_on = _of_the_dead(contract_id)
    dead, successor = contract.customer, parties.stored(successor, today)
    if not successor.street and dead.street:
        vars(successor).update({name: getattr(dead, name) for name in Customer.ADDRESS_FIELDS})
        successor.save()
    contract.parties.filter(person=successor).delete()
    parties.end_all(list(contract.parties.filter(capacity=Capacity.ESTATE)), today - DAY, today)
    # So that the search still finds the contract under the old name.
    Party.objects.create(
        contract=contract,
        person=dead,
        role=PartyRole.PARTNER,
        since=min(contract.supply_start, died_on, today - DAY),
        until=min(died_on, today - DAY),
    )
    contract.customer = successor
    contract.save()
    record(contract, today, f"Der Vertrag geht von {dead} auf {successor} über.")
    contract = Contract.objects.locked(contract_id)
    pay_by = letters.due_date(contract, Supplier.current(), today)
    protection.start_anew(contract_id, BlockKind.DEATH, pay_by, today)
    contract.concerns.filter(kind=ConcernKind.ESTATE, closed_on=None).update(closed_on=today)
    text = (
        f"wir führen das Vertragskonto von {dead.full_name} ab heute auf Ihren Namen, unter Ihrer "
        f"Kundennummer {successor.number}. Preise, Laufzeit und Kontostand bleiben, wie sie sind. Was schon "
        f"fällig ist, hat Zeit bis zum {german.day(pay_by)}. "
        "Für eine Lastschrift brauchen wir ein neues Mandat."
    )
    ChangedPayments(
        text=text, debit=None, plan={"dues": bank_details.announce_payments(contract, today)}, refund=None
    ).issue("Der Vertrag geht auf Sie über", contract, today)


@transaction.atomic
def take_back(contract_id: int, today: date) -> None:
    """Takes back a death that was reported by mistake. Mandates, consents and logins are given anew."""
    customer = _of_the_dead(contract_id)[0].customer
    customer.died_on = None
    customer.save()
    for contract in customer.contracts.with_parties():
        parties.end_all(
            [each for each in contract.party_list if each.capacity == Capacity.ESTATE], today - DAY, today
        )
        contract.concerns.filter(kind=ConcernKind.ESTATE, closed_on=None).update(closed_on=today)
        unsent = contract.documents.filter(title=CONDOLENCE_TITLE, sent_on=None, withdrawn_on=None)
        unsent.update(withdrawn_on=today)
        for block in contract.blocks.holding_on(today).filter(kind=BlockKind.DEATH):
            protection.lift(block, today)
        record(contract, today, "Der Todesfall war irrtümlich erfasst.")
