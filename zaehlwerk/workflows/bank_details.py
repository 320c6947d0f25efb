"""Giving and withdrawing a mandate, and naming an account for credits."""

from datetime import date
from typing import Any

from django.db import transaction

from zaehlwerk.billing import announcements
from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.models import Supplier
from zaehlwerk.customers.names import is_name_of
from zaehlwerk.documents import letters
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.mandates.notice import DebitNotice
from zaehlwerk.payments.letter_contents import MandateLetter
from zaehlwerk.payments.sepa import second_person
from zaehlwerk.workflows.contact_changes import clerk_behind, clerk_who_moved


def new_mandate(contract: Contract, iban: str, holder: str, signed_on: date, reference: str = "") -> Mandate:
    validate_sepa_iban(iban)
    reference = (
        reference or f"{contract.number.replace('_', '-').replace('/', '-')}-{contract.mandates.count() + 1}"
    )
    if Mandate.objects.filter(reference__iexact=reference).exclude(iban=iban).exists():
        raise Refusal(f"Die Mandatsreferenz {reference} ist schon für ein anderes Konto vergeben.")
    mandate = Mandate(contract=contract, iban=iban, holder=holder, signed_on=signed_on, reference=reference)
    supplier = Supplier.current()
    mandate.creditor_name, mandate.creditor_id = supplier.name, supplier.creditor_id
    mandate.entered_by = _clerk_responsible(contract)
    mandate.full_clean()
    mandate.save()
    return mandate


@transaction.atomic
def grant(
    contract_id: int, today: date, *, iban: str, holder: str, signed_on: date, reference: str = ""
) -> Mandate:
    """Replaces any mandate there is."""
    contract = Contract.objects.locked(contract_id)
    if signed_on > today:
        raise Refusal("Das Mandat kann nicht in der Zukunft erteilt sein.")
    if contract.customer.died_on and (not holder or is_name_of(holder, contract.customer)):
        raise Refusal("Der Kunde ist verstorben. Bitte angeben, wer das Mandat als Kontoinhaber erteilt.")
    end_mandate(contract, today)
    mandate = new_mandate(contract, iban, holder, signed_on, reference)
    if reason := mandate.impediment(today):
        raise Refusal(f"Dieses Mandat ist {reason}, weil es 36 Monate nicht genutzt wurde.")
    _announce(contract, mandate, today)
    return mandate


@transaction.atomic
def resume(contract_id: int, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    mandate = contract.mandates.filter(revoked_on=None).exclude(suspended_on=None).first()
    if mandate is None or mandate.last_day < today:
        raise Refusal("Es gibt kein ausgesetztes Mandat, das noch gilt. Bitte ein neues erfassen.")
    mandate.suspended_on = None
    mandate.save()
    _announce(contract, mandate, today)


@transaction.atomic
def revoke(contract_id: int, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    if (mandate := end_mandate(contract, today)) is None:
        raise Refusal("Der Vertrag hat kein Mandat.")
    dues = announce_payments(contract, today)
    content = MandateLetter(plan={"dues": dues})
    content.issue("Wir buchen nicht mehr ab", contract, today)
    record(contract, today, f"Mandat {mandate} widerrufen.")


@transaction.atomic
def set_payout_account(contract_id: int, iban: str, holder: str, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    validate_sepa_iban(iban)
    account, _ = PayoutAccount.objects.update_or_create(
        contract=contract,
        defaults={"iban": iban, "holder": holder, "entered_by": _clerk_responsible(contract)},
    )
    second_person.ask_about(contract.pk, account, today)
    record(contract, today, f"Guthaben gehen künftig auf das Konto {account}.")


def _clerk_responsible(contract: Contract) -> Any:
    """Returns the clerk who enters bank details, or who may be the one behind the customer's login."""
    user = acting_user()
    if user is None or user.is_staff:
        return user
    access = contract.customer.accesses.filter(login__user=user).first()
    return (clerk_behind(access) or clerk_who_moved(contract)) if access else None


def end_mandate(contract: Contract, today: date) -> Mandate | None:
    if mandate := contract.mandates.filter(revoked_on=None).first():
        mandate.revoked_on = max(today, mandate.signed_on)
        mandate.save()
    return mandate


def announce_payments(contract: Contract, today: date) -> list[announcements.ListedPayment]:
    payments = load_upcoming([contract], today).payments_after_notice(contract)
    dues = announcements.list_payments(payments, today)
    announcements.remember_installments({contract.pk: dues})
    return dues


def _announce(contract: Contract, mandate: Mandate, today: date) -> None:
    dues = announce_payments(contract, today)
    content = MandateLetter(debit=DebitNotice.of(mandate), plan={"dues": dues})
    letter = content.issue("Ihr Lastschriftmandat", contract, today)
    mandate.announce_with(letter, letters.due_date(contract, Supplier.current(), today))
    record(
        contract, today, f"Lastschrift mit Mandat {mandate} vom Konto …{mandate.iban_ending} eingerichtet."
    )
