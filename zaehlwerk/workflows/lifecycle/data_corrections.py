"""Corrects a contract's dates where they were entered wrongly. The reason goes into its history."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from django.db import transaction

from zaehlwerk.billing.models import Takeover
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, EndReason
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents.contents import Message
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.workflows.lifecycle import terminations
from zaehlwerk.workflows.lifecycle.ending import end_supply

# The customer was told these, and is told when they change.
_TOLD = ("supply_start", "supply_end")


@dataclass(frozen=True, slots=True)
class ContractData:
    signed_on: date | None
    supply_start: date
    supply_end: date | None
    next_cutoff: date
    household: bool


@transaction.atomic
def correct(contract_id: int, data: ContractData, reason: str, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    new = {name: value for name, value in asdict(data).items() if value != getattr(contract, name)}
    _check(contract, new)
    changes = {name: _described(contract, name, value) for name, value in new.items()}
    for name, value in new.items():
        setattr(contract, name, value)
    contract.full_clean()
    contract.save()
    if "supply_start" in new:
        _follow_new_start(contract, today)
    if last_day := new.get("supply_end"):
        end_reason = EndReason(contract.end_reason or EndReason.ORDINARY)
        end_supply(contract, last_day, end_reason, contract.notice_received_on or today, today)
    record(contract, today, f"Berichtigt. {' '.join(changes.values())} Grund: {reason}")
    if told := [changes[name] for name in _TOLD if name in changes]:
        text = "\n\n".join(
            [
                "wir haben Ihre Vertragsdaten berichtigt.",
                *told,
                "Stimmt das nicht, melden Sie sich bitte bei uns.",
            ]
        )
        Message(text=text).issue("Ihre Vertragsdaten", contract, today)


def _check(contract: Contract, new: dict[str, Any]) -> None:
    if not new:
        raise Refusal("Sie haben nichts geändert.")
    if contract.is_finished:
        raise Refusal("Der Vertrag ist beendet und abgerechnet. Bitte zuerst die Schlussrechnung stornieren.")
    if "supply_start" in new and contract.bills.filter(is_valid=True).exists():
        raise Refusal("Der Lieferbeginn steht schon auf einer Rechnung. Bitte diese zuerst stornieren.")
    if "supply_end" in new and new["supply_end"] is None and contract.end_reason:
        job = "Kündigung zurücknehmen" if terminations.can_take_back(contract) else "Neuer Auftrag"
        raise Refusal(f"Dieses Lieferende ist dem Kunden bestätigt. Der Weg zurück heißt „{job}“.")


def _described(contract: Contract, name: str, value: date | bool | None) -> str:
    label = Contract._meta.get_field(name).verbose_name  # type: ignore[union-attr]
    return f"{label}: {_shown(value)} statt {_shown(getattr(contract, name))}."


def _shown(value: date | bool | None) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nein"
    return german.day(value) if value else "ohne Datum"


def _follow_new_start(contract: Contract, today: date) -> None:
    """Keeps what the old system received with the first period, and drops Abschläge from before it."""
    Takeover.objects.filter(contract=contract).update(unbilled_from=contract.unbilled_from)
    books = Books([contract.pk], today)
    too_early = contract.entries.filter(
        kind=EntryKind.INSTALLMENT, due_date__lt=contract.supply_start, reversal=None
    )
    if too_early.filter(collecting=True).exists():
        raise Refusal(
            "Ein Abschlag von vor diesem Lieferbeginn wird gerade abgebucht. Bitte den Auszug abwarten."
        )
    books.reverse(list(too_early), EntryKind.REVERSAL, "Entfällt")
    books.settle(contract.pk)
    books.save()
