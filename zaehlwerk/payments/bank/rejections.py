"""Loads a status report (pain.002), and undoes the orders that the bank has rejected."""

from dataclasses import replace
from datetime import date
from typing import Any

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import having
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.ledger.books import Books
from zaehlwerk.payments.bank import failed_orders
from zaehlwerk.payments.bank.causes import CAUSES, UNKNOWN
from zaehlwerk.payments.models import BankLine, Batch, Direction, Instruction, LineState, Progress
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.status_reports import FileStatus, ItemStatus, Status, read_status_report

LABELS = {
    "end_to_end_id": "Ende-zu-Ende-Referenz",
    "amount": "Betrag",
    "contract": "Vertragskonto",
    "status": "Status",
    "reason": "Grund",
    "result": "Ergebnis",
}
# The bank refuses a second copy and carries out the first, so undoing it would collect the money twice.
_SENT_TWICE = ("AM05", "DU01", "DU02", "DU03", "DU04", "DUPL")
# Verification of Payee: no match, a close match, no answer.
_PAYEE_IN_DOUBT = ("RVNM", "RVMC", "RVNA")


def look_at(data: bytes) -> LoadResult:
    """Returns what a report holds. It needs no database."""
    records = [_record(item) for file in read_status_report(data) for item in file.items or [_as_item(file)]]
    return LoadResult(records, LABELS)


def load_status_report(data: bytes, today: date) -> LoadResult:
    report, records = LoadResult(labels=LABELS), []
    for file in read_status_report(data):
        batch = _batch_of(file)
        named = having(batch.instructions.all(), "end_to_end_id", (item.end_to_end_id for item in file.items))
        instructions = {each.end_to_end_id: each for each in named}
        for item in file.items:
            instruction = _instruction_of(item, instructions, batch)
            result = _apply_to_item(_status_of(item, file), instruction, today)
            records.append(_record(item, str(instruction.contract or ""), result))
        if file.status.is_rejection or not file.items:
            result = _apply_to_file(file.status, batch, today)
            records.append(_record(_as_item(file), result=f"{batch}: {result}"))
            report.notes.append(f"{batch}: {result}.")
    report.records = records
    report.counts.update(each["result"] for each in records if each["end_to_end_id"])
    return report


def _record(item: ItemStatus, contract: str = "", result: str = "") -> dict[str, Any]:
    return {
        "end_to_end_id": item.end_to_end_id,
        "amount": item.amount,
        "contract": contract,
        "status": item.status.code,
        "reason": f"{item.status.reason} {item.status.comment}".strip(),
        "result": result,
    }


def _as_item(file: FileStatus) -> ItemStatus:
    return ItemStatus(file.status, end_to_end_id="", amount=None)


def _batch_of(file: FileStatus) -> Batch:
    ours = Batch.objects.select_for_update()
    batch = file.reference and ours.filter(reference__iexact=file.reference).first()
    batch = batch or (file.message_id and ours.filter(message_id__iexact=file.message_id).first())
    if not batch and file.items:
        named = Instruction.objects.filter(end_to_end_id=file.items[0].end_to_end_id).exclude(batch=None)
        batch = ours.filter(pk__in=named.values("batch")).first()
    if not batch:
        raise Refusal(
            f"Der Statusbericht gehört zur SEPA-Datei „{file.reference or file.message_id}“, "
            "die nicht aus Zählwerk stammt. Es wurde nichts gespeichert."
        )
    return batch


def _instruction_of(item: ItemStatus, instructions: dict[str, Instruction], batch: Batch) -> Instruction:
    instruction = instructions.get(item.end_to_end_id)
    if instruction is None or item.amount not in (None, instruction.amount):
        raise Refusal(
            f"Den Auftrag „{item.end_to_end_id}“ gibt es in der Datei „{batch}“ nicht oder mit einem anderen "
            "Betrag. Es wurde nichts gespeichert."
        )
    return instruction


def _status_of(item: ItemStatus, file: FileStatus) -> Status:
    """Returns the item's status. Some banks list what they reject with only its reason."""
    if item.status.code:
        return item.status
    if item.status.reason:
        return replace(item.status, code="RJCT")
    return file.status


def _apply_to_file(status: Status, batch: Batch, today: date) -> str:
    if not status.is_rejection:
        return "nicht abgewiesen"
    if status.reason in _SENT_TWICE:
        return "als doppelt abgewiesen; die zuerst eingereichte Datei gilt weiter"
    if batch.withdrawn_on:
        return "schon zurückgenommen"
    batches.withdraw(batch.pk, today)
    return f"ganz abgewiesen ({status.reason or 'ohne Grund'}); der nächste Lauf schlägt die Posten neu vor"


def _apply_to_item(status: Status, instruction: Instruction, today: date) -> str:
    if status.code in _PAYEE_IN_DOUBT:
        return "Name des Empfängers nicht bestätigt"
    if not status.is_rejection:
        return "nicht abgewiesen"
    if status.reason in _SENT_TWICE:
        return "als doppelt abgewiesen; der erste Auftrag gilt weiter"
    books = Books(filter(None, [instruction.contract_id]), today)
    instruction.refresh_from_db()
    if instruction.progress == Progress.BOOKED:
        return "schon gebucht; die Rückgabe kommt mit dem Kontoauszug"
    if instruction.progress != Progress.RELEASED:
        return "schon vorhanden"
    _reject(instruction, status.reason, books)
    return "abgewiesen"


def _reject(instruction: Instruction, reason: str, books: Books) -> None:
    batches.call_off([instruction], books)
    instruction.progress, instruction.return_reason = Progress.REJECTED, reason[:10]
    instruction.save()
    if instruction.contract_id is None:
        BankLine.objects.filter(pk=instruction.sends_back_id or 0).update(
            state=LineState.OPEN, remark="Die Bank hat die Rücküberweisung abgewiesen"
        )
        return
    contract, cause = Contract.objects.locked(instruction.contract_id), CAUSES.get(reason, UNKNOWN)
    code = f"von der Bank abgewiesen, {reason or 'ohne Grund'}"
    if instruction.direction == Direction.DEBIT:
        debit = failed_orders.FailedDebit(instruction.amount, instruction.iban, cause, code, instruction)
        failed_orders.follow_up_debit(debit, contract, books)
        return
    if not (cause.ours and cause.retry):
        failed_orders.stop_using_account(contract, instruction.iban, books.today)
    record(contract, books.today, f"Die Auszahlung von {instruction} ist {code}.")
