"""The entries that bank lines lead to."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from zaehlwerk.core.bulk import BATCH, update_rows
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.payments.bank.purposes import designation
from zaehlwerk.payments.models import Assignment, BankLine, Batch, Direction, Instruction, LineState, Progress
from zaehlwerk.payments.sepa.batches import end_collection

Share = tuple[BankLine, int, Decimal]
"""A line, a contract, and how much of the line's signed amount is that contract's."""


def post_shares(shares: Sequence[Share], today: date, purposes: Mapping[int, str] | None = None) -> None:
    """Posts each share. `purposes` has, by contract, the words of a split purpose that are about it."""
    books, assignments = Books({contract_id for _, contract_id, _ in shares}, today), []
    for line, contract_id, amount in shares:
        if amount > 0:
            is_whole = amount == line.amount
            text = line.purpose if is_whole else _text_of_share(line, (purposes or {}).get(contract_id, ""))
            entry = books.post(contract_id, EntryKind.PAYMENT, -amount, date=line.date, text=text)
        else:
            text = f"{'Rückbuchung' if line.is_reversal else 'Auszahlung'} „{line.purpose[:400]}“"
            entry = books.post(contract_id, EntryKind.REFUND, -amount, date=line.date, text=text)
        books.settle(contract_id)
        assignments.append(Assignment(line=line, entry=entry))
        line.state = LineState.ASSIGNED
    books.save()
    Assignment.objects.bulk_create(assignments)


def _text_of_share(line: BankLine, own_purpose: str) -> str:
    """Returns the text for one customer's share, without the other people that the purpose names."""
    return f"Anteil einer Überweisung {designation(own_purpose) or designation(line.purpose)}"[:500].strip()


def book_instructions(booked_on: Mapping[Instruction, date], today: date, *, shown: bool = True) -> None:
    """Posts instructions that the bank has carried out.

    A debit becomes a payment on exactly the items that it was for. A return can prove that before a statement
    has `shown` it.
    """
    if not booked_on:
        return
    books = Books({each.contract_id for each in booked_on if each.contract_id}, today)
    # A withdrawn file that the bank carried out all the same has moved money too.
    pending = Instruction.objects.filter(pk__in=[each.pk for each in booked_on])
    instructions = list(pending.filter(progress__in=[Progress.RELEASED, Progress.WITHDRAWN]))
    items = grouped(end_collection(instructions, books), lambda item: item.instruction_id)
    for instruction in instructions:
        contract_id, day = instruction.contract_id, booked_on[instruction]
        is_debit = instruction.direction == Direction.DEBIT
        if contract_id and (is_debit or instruction.progress == Progress.WITHDRAWN):
            kind, text = (EntryKind.PAYMENT, "Lastschrift") if is_debit else (EntryKind.REFUND, "Auszahlung")
            instruction.entry = books.post(contract_id, kind, -instruction.booked_amount, date=day, text=text)
            for item in items[instruction.pk]:
                if share := min(item.amount, item.entry.open_amount):
                    books.clear(item.entry, instruction.entry, share)
            books.settle(contract_id)
        instruction.progress = Progress.BOOKED
    books.save()
    update_rows(instructions, "progress", "entry")
    if shown:
        for instruction, day in booked_on.items():
            instruction.booked_on = day
        update_rows(list(booked_on), "booked_on")


def book_batch(batch: Batch, line: BankLine, today: date) -> None:
    carried_out = batch.instructions.filter(booked_on=None).exclude(progress=Progress.WITHDRAWN)
    if abs(line.total) != batch.total:
        carried_out = carried_out.exclude(progress=Progress.REJECTED)
    for chunk in batched(carried_out.order_by("contract"), BATCH):
        book_instructions(dict.fromkeys(chunk, line.date), today)
    line.state, line.remark, line.sepa_batch = LineState.SEPA, str(batch), batch
    line.save()


def reverse_entries(line: BankLine, text: str, today: date, booked_on: date | None = None) -> None:
    """Takes back what a line has posted: as of the day on which the bank did, or else today."""
    contract_ids = set(line.entries.values_list("contract", flat=True))
    books = Books(contract_ids, today)
    books.reverse(list(line.entries.filter(reversal=None)), EntryKind.REVERSAL, text, date=booked_on or today)
    for contract_id in contract_ids:
        books.settle(contract_id)
    books.save()
