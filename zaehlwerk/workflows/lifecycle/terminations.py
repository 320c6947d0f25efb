"""Kündigung and Widerruf."""

from datetime import date, timedelta
from typing import TypedDict, Unpack

from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.billing.loader import time_to_answer
from zaehlwerk.campaigns.models import Binding, BindingState, Subject
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, EndReason
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.core.workdays import workday_from
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.workflows.letter_contents import TerminationLetter
from zaehlwerk.workflows.lifecycle import admission
from zaehlwerk.workflows.lifecycle.ending import LEFT, end_supply

BY_CUSTOMER = (EndReason.ORDINARY, EndReason.CHANGE, EndReason.CAUSE)
BY_SUPPLIER = (EndReason.SUPPLIER, EndReason.LIMITS, EndReason.SUPPLIER_CAUSE)
# An end that was loaded or typed in has no reason.
_REVOCABLE = (*BY_CUSTOMER, *BY_SUPPLIER, EndReason.MOVE, EndReason.DEATH, "")


@transaction.atomic
def terminate(
    contract_id: int,
    reason: EndReason,
    received_on: date,
    today: date,
    *,
    wished_end: date | None = None,
    grounds: str = "",
    new_supplier: str = "",
) -> date:
    """Ends a contract by notice, and returns its last day.

    For the supplier's own notice, `received_on` is ignored: it counts from when its letter arrives.
    """
    contract = Contract.objects.locked(contract_id)
    if reason in BY_SUPPLIER:
        received_on = letters.expected_receipt(contract, Supplier.current(), today)
    elif received_on > today:
        raise Refusal("Die Kündigung kann nicht in der Zukunft eingegangen sein.")
    if reason in (EndReason.CAUSE, EndReason.SUPPLIER_CAUSE) and not grounds:
        raise Refusal("Bitte den wichtigen Grund angeben.")
    last_day = _last_day(contract, reason, received_on, wished_end, grounds)
    end_supply(contract, last_day, reason, received_on, today)
    confirm_end(contract, today, grounds=grounds, new_supplier=new_supplier)
    return last_day


class EndDetails(TypedDict, total=False):
    grounds: str
    new_supplier: str
    following: str | None
    has_reading: bool
    handover_read_on: date | None


def confirm_end(contract: Contract, today: date, **details: Unpack[EndDetails]) -> None:
    """Writes the letter that confirms the contract's end (§ 41b(1) EnWG, § 20(2) GVV)."""
    reason, last_bill = (
        EndReason(contract.end_reason),
        contract.bills.filter(is_valid=True).order_by("end").last(),
    )
    assert contract.supply_end
    by_supplier = reason in (*BY_SUPPLIER, EndReason.DEFAULT)
    titles = {
        EndReason.WITHDRAWAL: "Ihr Widerruf",
        EndReason.RELOCATED: "Ihr Umzug",
        EndReason.MOVE: "Ihr Auszug",
        EndReason.DEATH: "Ende des Vertrags",
        EndReason.RELET: "Ende des Leerstands",
    }
    content = TerminationLetter(
        reason=reason,
        by_supplier=by_supplier,
        received_on=contract.notice_received_on,
        ends_on=contract.supply_end,
        never_supplied=contract.supply_end < contract.supply_start,
        tariff=contract.tariff.name,
        last_year_kwh=last_bill.annual_kwh if last_bill else contract.prior_year_kwh,
        forfeited=[bonus.name for bonus in contract.bonuses.filter(forfeited=True)],
        **details,
    )
    content.issue(
        titles.get(reason, "Kündigung Ihres Vertrags" if by_supplier else "Ihre Kündigung"), contract, today
    )
    if not details.get("has_reading"):
        asked_on = max(contract.supply_end, today)
        contract.reading_awaited_until = asked_on + time_to_answer(contract)
        contract.save()
    record(contract, today, f"{reason.label}: Die Lieferung endet am {german.day(contract.supply_end)}.")


def _last_day(
    contract: Contract, reason: EndReason, received_on: date, wished: date | None, grounds: str
) -> date:
    if reason is EndReason.SUPPLIER and contract.tariff.supply != Supply.SPECIAL and not grounds:
        raise Refusal(
            "Die Grundversorgung darf der Versorger nur kündigen, "
            "wenn sie ihm wirtschaftlich nicht zumutbar ist "
            "(§ 20 Abs. 1 GVV). Bitte den Grund angeben."
        )
    if reason is EndReason.CHANGE:
        return _before_change(contract, received_on, wished)
    if reason is EndReason.LIMITS:
        earliest = _over_limits(contract, received_on, wished)
    elif reason in (EndReason.CAUSE, EndReason.SUPPLIER_CAUSE):
        earliest = received_on
    else:
        termination = next_termination(contract.commitment, received_on)
        # A renewing contract ends only with a term, so a later wish may need a later end still.
        later = max(received_on, termination.notice.last_day_for(wished)) if wished else received_on
        earliest = next_termination(contract.commitment, later).ends_on
    if wished and wished < earliest:
        raise Refusal(
            "Zu diesem Tag geht das nicht. "
            f"Der nächste mögliche letzte Liefertag ist der {german.day(earliest)}."
        )
    return wished or earliest


def _before_change(contract: Contract, received_on: date, wished: date | None) -> date:
    """Returns the last day for leaving without notice before a change (§ 41(5) EnWG, § 5(3) GVV)."""
    announced = _announced(contract)
    if (change := announced.filter(starts_on__gt=received_on).first()) is None:
        missed = announced.last()
        ordinary = german.day(next_termination(contract.commitment, received_on).ends_on)
        why = (
            f"Die Änderung gilt schon seit dem {german.day(missed.starts_on)}"
            if missed
            else "Es ist keine Änderung angekündigt"
        )
        raise Refusal(f"{why}. Ordentlich kündbar ist der Vertrag zum {ordinary}.")
    if wished and wished != change.starts_on - DAY:
        raise Refusal(f"Wegen der Änderung endet der Vertrag genau am {german.day(change.starts_on - DAY)}.")
    return change.starts_on - DAY


def _announced(contract: Contract) -> QuerySet[Binding]:
    changes = contract.bindings.filter(campaign__needs_notice=True)
    return changes.exclude(standing=BindingState.VOID).order_by("starts_on")


def _over_limits(contract: Contract, received_on: date, wished: date | None) -> date:
    tariff = contract.tariff
    if tariff.over_limit_weeks is None:
        raise Refusal("Die Bedingungen dieses Tarifs geben kein solches Kündigungsrecht.")
    if not any(admission.exceeded(tariff, contract.expected_kwh, contract.supply_point.capacity_kw)):
        raise Refusal("Der Vertrag liegt innerhalb der Grenzen des Tarifs.")
    day = max(received_on + timedelta(weeks=tariff.over_limit_weeks), wished or date.min)
    return add_months(day.replace(day=1), 1) - DAY


@transaction.atomic
def note_switch_proof(contract_id: int, proved_on: date, today: date) -> None:
    """Frees a customer from a change who has given notice and proves a new contract (§ 5(3) GVV)."""
    contract = Contract.objects.locked(contract_id)
    received_on = contract.notice_received_on
    changes = (
        _announced(contract)
        .filter(starts_on__gt=received_on or date.max, campaign__published_on__lte=received_on or date.min)
        .exclude(campaign__subject=Subject.LEVIES)
    )
    if not (received_on and contract.end_reason in BY_CUSTOMER and changes):
        raise Refusal(
            "Das setzt eine Kündigung nach der Ankündigung einer Änderung und vor deren Beginn voraus."
        )
    if proved_on > (deadline := add_months(received_on, 1)):
        raise Refusal(f"Der Nachweis war bis zum {german.day(deadline)} möglich.")
    if contract.billed_until and changes.filter(starts_on__lte=contract.billed_until):
        record(contract, today, "Die neuen Preise sind schon abgerechnet; die Rechnung ist zu berichtigen.")
    changes.update(standing=BindingState.VOID, remark="Gekündigt und den Wechsel nachgewiesen")
    text = "vielen Dank für den Nachweis Ihres neuen Vertrags. Die angekündigte Änderung gilt für Sie nicht."
    content = Message(text=text)
    content.issue("Es bleibt bei Ihren bisherigen Preisen", contract, today)
    record(contract, today, "Wechsel nachgewiesen: Die angekündigte Änderung gilt nicht.")


@transaction.atomic
def withdraw(contract_id: int, sent_on: date, today: date) -> None:
    """Carries out a Widerruf (§§ 355, 357 and 357a BGB). Sending it in time is enough."""
    contract = Contract.objects.locked(contract_id)
    if sent_on > today:
        raise Refusal("Der Widerruf kann nicht in der Zukunft abgesandt sein.")
    if sent_on > (until := withdrawal_deadline(contract) or date.min):
        ordinary = german.day(next_termination(contract.commitment, today).ends_on)
        why = (
            f"Die Widerrufsfrist endete am {german.day(until)}"
            if contract.withdrawal_until
            else "Dieser Vertrag hat kein Widerrufsrecht"
        )
        raise Refusal(f"{why}. Ordentlich kündbar ist er zum {ordinary}.")
    end_supply(contract, sent_on, EndReason.WITHDRAWAL, today, today)
    confirm_end(contract, today)


def withdrawal_deadline(contract: Contract) -> date | None:
    """Returns the last day for a Widerruf, which moves back if the confirmation went out late."""
    letter = contract.documents.filter(kind=LetterKind.CONFIRMATION).order_by("pk").first()
    if contract.withdrawal_until is None or letter is None:
        return contract.withdrawal_until
    if letter.received_on is None:
        return date.max
    return max(
        contract.withdrawal_until,
        workday_from(letter.received_on + admission.WITHDRAWAL, contract.land(Supplier.current())),
    )


def can_take_back(contract: Contract) -> bool:
    return contract.supply_end is not None and not contract.is_finished and contract.end_reason in _REVOCABLE


@transaction.atomic
def take_back(contract_id: int, today: date) -> None:
    """Takes a notice back, when both sides agree that it shall not count."""
    contract = Contract.objects.locked(contract_id)
    if not can_take_back(contract):
        raise Refusal("Dieses Vertragsende lässt sich nicht zurücknehmen.")
    contract.supply_end, contract.end_reason, contract.notice_received_on = None, "", None
    contract.forwarding = contract.handed_over_on = contract.reading_awaited_until = None
    contract.validate_constraints()
    contract.save()
    contract.bonuses.update(forfeited=False)
    # The next run announces these changes anew.
    contract.bindings.filter(remark=LEFT).delete()
    text = (
        "Ihr Vertrag läuft unverändert weiter, und mit ihm Ihre Abschläge. Die Kündigung ist gegenstandslos."
    )
    Message(text=text).issue("Schön, dass Sie bleiben", contract, today)
    record(contract, today, "Die Kündigung ist zurückgenommen.")
