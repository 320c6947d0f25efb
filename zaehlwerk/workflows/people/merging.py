"""Makes one customer of two. What was issued keeps its name and number."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, Party
from zaehlwerk.core.errors import Refusal
from zaehlwerk.customers.models import Customer

_FILLED_IN = ("salutation", "born_on", "register_entry", "vat_id", "leitweg_id", "email", "phone")


def hindrances(kept: Customer, twin: Customer) -> Iterator[str]:
    if kept == twin:
        yield "Das ist derselbe Kunde."
        return
    if Customer.objects.current().filter(pk__in=[kept.pk, twin.pk]).count() < 2:
        yield "Einer von beiden ist gelöscht oder schon zusammengeführt."
    if kept.is_business != twin.is_business:
        yield "Eine Firma und eine Privatperson haben verschiedene Rechte. Bitte zuerst die Anrede prüfen."
    if kept.born_on and twin.born_on and kept.born_on != twin.born_on:
        yield "Die Geburtsdaten sind verschieden."
    if kept.died_on != twin.died_on:
        yield "Ein Todesfall ist nur bei einem von beiden erfasst, oder mit einem anderen Tag."
    both = [kept, twin]
    if party := Party.objects.filter(person__in=both, contract__customer__in=both).first():
        yield f"Am Vertrag {party.contract} stehen sie als zwei Personen."


def filled_in(kept: Customer, twin: Customer) -> dict[str, object]:
    """Returns the twin's details that the kept customer lacks."""
    names = [name for name in _FILLED_IN if getattr(twin, name) and not getattr(kept, name)]
    address = Customer.ADDRESS_FIELDS if twin.street and not kept.street else ()
    return {name: getattr(twin, name) for name in (*names, *address)}


@transaction.atomic
def merge(kept_id: int, twin_id: int, today: date) -> None:
    """Moves all of the twin's to the kept customer. The twin's Kundennummer still leads there."""
    ids = Contract.objects.filter(customer__in=[kept_id, twin_id]).values_list("pk", flat=True)
    contracts = list(Contract.objects.lock(ids))
    customers = Customer.objects.select_for_update().order_by("pk").in_bulk([kept_id, twin_id])
    kept, twin = customers[kept_id], customers[twin_id]
    if found := list(hindrances(kept, twin)):
        raise Refusal("\n".join(found))
    vars(kept).update(filled_in(kept, twin))
    for name in (twin.full_name, *twin.former_names.split("; "), twin.number):
        kept.add_former_name(name)
    kept.save()
    for contract in contracts:
        if contract.customer_id == twin.pk:
            contract.customer = kept
            contract.save()
        record(contract, today, f"Die Kunden {twin} und {kept} sind unter {kept.number} zusammengeführt.")
    _move_consents(kept, twin, today)
    twin.accesses.filter(login__in=kept.accesses.values("login")).delete()
    twin.invitations.all().delete()
    twin.accesses.update(customer=kept)
    twin.orders.update(customer=kept)
    twin.parties.update(person=kept)
    twin.owned_points.update(owner=kept)
    twin.merged.update(merged_into=kept)
    twin.merged_into = kept
    twin.save()


def _move_consents(kept: Customer, twin: Customer, today: date) -> None:
    """Moves the consents. One ends if it was for another address, or the other has decided too."""
    decided = set(kept.consents.values_list("purpose", flat=True))
    is_reached_alike = (twin.email.lower(), twin.phone or kept.phone) == (kept.email.lower(), kept.phone)
    for consent in twin.consents.all():
        if consent.revoked_on is None and (consent.purpose in decided or not is_reached_alike):
            consent.revoked_on = max(today, consent.given_on)
        consent.customer = kept
        consent.save()
