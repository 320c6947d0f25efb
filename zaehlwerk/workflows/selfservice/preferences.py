"""Address, consents and the rhythm of bills, as a customer sets them."""

from collections.abc import Collection, Mapping
from datetime import date

from django.db import transaction

from zaehlwerk.billing.plans import Planner
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import INTERVALS
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.customers.models import Consent, Purpose
from zaehlwerk.documents.contents import Message


@transaction.atomic
def set_address(contract_id: int, fields: Mapping[str, str], today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    vars(contract.customer).update({"country": "", **fields})
    contract.customer.full_clean()
    contract.customer.save()
    record(contract, today, "Anschrift und Telefon im Portal gespeichert.")


@transaction.atomic
def set_consents(contract_id: int, wanted: Collection[Purpose], email: str, today: date) -> None:
    """Gives and revokes consents.

    `email` is the login's proved address. Whoever turns to e-mail gets their post there.
    """
    contract = Contract.objects.locked(contract_id)
    customer = contract.customer
    for purpose in Purpose:
        in_force = list(customer.consents.filter(purpose=purpose, revoked_on=None))
        if purpose in wanted and not in_force:
            Consent.objects.create(customer=customer, purpose=purpose, given_on=today)
            record(contract, today, f"Eingewilligt: {purpose.label}.")
            if purpose is Purpose.EMAIL_DELIVERY:
                customer.email = email
                customer.save()
        elif purpose not in wanted:
            for consent in in_force:
                consent.revoked_on = max(today, consent.given_on)
                consent.save()
                record(contract, today, f"Einwilligung widerrufen: {purpose.label}.")


@transaction.atomic
def set_interval(contract_id: int, months: int, today: date) -> date:
    """Sets the months between bills (§ 40b(1) EnWG), and returns the last day of the running period."""
    contract, supplier = Contract.objects.locked(contract_id), Supplier.current()
    if contract.supply_end:
        raise Refusal("Der Vertrag endet; seine nächste Rechnung ist schon bestimmt.")
    if months == contract.interval_months:
        raise Refusal(f"Wir rechnen schon {INTERVALS[months]} ab.")
    contract.interval_months, contract.next_cutoff = months, _cutoff(contract, months, today)
    contract.save()
    if months == cycle.MONTHLY:
        planner = Planner([contract], supplier, today)
        planner.end(contract, today)
        planner.save()
    text = (
        f"Wir rechnen künftig {INTERVALS[months]} ab, das nächste Mal zum {german.day(contract.next_cutoff)}."
    )
    record(contract, today, text)
    if months == cycle.MONTHLY:
        text += " Neue Abschläge fordern wir nicht an; schon angeforderte bleiben fällig."
    content = Message(text=f"wie gewünscht: {text}")
    content.issue("Ihr neuer Abrechnungsturnus", contract, today)
    return contract.next_cutoff


def _cutoff(contract: Contract, months: int, today: date) -> date:
    """Returns the first coming day from which the new interval runs into the day that was planned."""
    if contract.next_cutoff < today:
        return contract.next_cutoff
    planned = (
        date(contract.next_cutoff.year, 12, 31) if contract.tariff.calendar_year else contract.next_cutoff
    )
    days = (add_months(planned + DAY, -back) - DAY for back in range(0, 3 * cycle.YEARLY, months))
    return min(day for day in days if day >= max(today, contract.unbilled_from))
