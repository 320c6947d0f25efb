"""Releasing proposals as a file for the bank, and taking back a file that the bank refused."""

from collections.abc import Sequence
from datetime import date
from uuid import uuid4

from django.core.files.base import ContentFile
from django.db import transaction

from zaehlwerk.core.bulk import BATCH, update_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.target_days import earliest_collection, target_day_from
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import (
    END_TO_END_PREFIX,
    BankLine,
    Batch,
    Collected,
    Direction,
    Instruction,
    LineState,
    Progress,
)
from zaehlwerk.payments.sepa import files, second_person
from zaehlwerk.payments.sepa.proposals import Proposal, Proposer, proposed


def execution_day(direction: Direction, proposed_for: date, today: date) -> date:
    return max(
        proposed_for, earliest_collection(today) if direction is Direction.DEBIT else target_day_from(today)
    )


def release(direction: Direction, proposed_for: date, today: date) -> Batch:
    """Works each proposal out afresh under its lock, so what has been paid since the night drops out."""
    if batch := _release(direction, proposed_for, today):
        return batch
    if proposed().filter(direction=direction, date=proposed_for).exists():
        raise Refusal("Diese Auszahlungen warten auf die Bestätigung durch eine zweite Person.")
    raise Refusal("Von diesem Vorschlag ist nichts mehr offen.")


@transaction.atomic
def _release(direction: Direction, proposed_for: date, today: date) -> Batch | None:
    day, waiting = execution_day(direction, proposed_for, today), proposed().filter(direction=direction)
    contract_ids = waiting.filter(date=proposed_for).exclude(contract=None).values_list("contract", flat=True)
    batch = Batch.objects.create(
        direction=direction, date=day, count=0, total=ZERO, released_by=acting_user(), released_on=today
    )
    instructions = []
    for chunk in batched(sorted(set(contract_ids)), BATCH):
        books = Books(chunk, today)
        proposals = [
            each
            for each in Proposer(chunk, books).all()
            if (each.instruction.direction, each.instruction.date) == (direction, day)
        ]
        held = second_person.held_back([each.instruction for each in proposals], today)
        waiting.filter(contract__in=set(chunk) - held, date__lte=day).delete()
        instructions += _set_off(
            [each for each in proposals if each.instruction.contract_id not in held], batch, books
        )
    for returned in waiting.filter(contract=None, date=proposed_for).select_for_update():
        if second_person.may_send_back(returned, today):
            _put_in(batch, returned)
            returned.save()
            instructions.append(returned)
    if not instructions:
        batch.delete()
        return None
    supplier = Supplier.current()
    xml, batch.reference = files.write(direction, instructions, supplier)
    batch.message_id = files.message_id(xml)
    batch.creditor_name, batch.creditor_id = supplier.name, supplier.creditor_id
    batch.count, batch.total = len(instructions), sum_of(each.total for each in instructions)
    batch.file.save(f"sepa/{day}-{direction.label.lower()}-{batch.pk}.xml", ContentFile(xml))
    return batch


def _put_in(batch: Batch, instruction: Instruction) -> None:
    instruction.batch, instruction.date, instruction.progress = batch, batch.date, Progress.RELEASED
    instruction.end_to_end_id = f"{END_TO_END_PREFIX}{batch.pk}X{uuid4().hex[:16].upper()}"


def _set_off(proposals: Sequence[Proposal], batch: Batch, books: Books) -> list[Instruction]:
    """Puts proposals into a file.

    A refund is posted now; a debit only marks its items until the statement shows the money.
    """
    items, mandates = [], []
    for proposal in proposals:
        instruction = proposal.instruction
        assert instruction.contract_id
        _put_in(batch, instruction)
        if instruction.mandate:
            instruction.mandate_unused_since = (
                instruction.mandate.last_used_on or instruction.mandate.signed_on
            )
            instruction.mandate.last_used_on = batch.date
            mandates.append(instruction.mandate)
            for entry, amount in proposal.shares.items():
                entry.collecting = True
                books.touch(entry)
                items.append(Collected(instruction=instruction, entry=entry, amount=amount))
        else:
            text = f"Auszahlung auf das Konto …{instruction.iban[-4:]}"
            instruction.entry = books.post(
                instruction.contract_id, EntryKind.REFUND, instruction.total, text=text
            )
            books.draw_on(proposal.shares, instruction.entry)
    books.save()
    instructions = Instruction.objects.bulk_create([proposal.instruction for proposal in proposals])
    Collected.objects.bulk_create(items)
    update_rows(mandates, "last_used_on")
    return instructions


def end_collection(instructions: Sequence[Instruction], books: Books) -> list[Collected]:
    """Frees the items of debits that are no longer under way."""
    under_way = Collected.objects.filter(instruction__in=instructions, under_way=True)
    items = list(under_way.select_related("entry").order_by("pk"))
    under_way.update(under_way=False)
    for item in items:
        item.entry = books.own(item.entry)
        item.entry.collecting = False
        books.touch(item.entry)
    return items


def call_off(instructions: Sequence[Instruction], books: Books) -> None:
    """Undoes orders that the bank has not carried out, so that their items are proposed again."""
    end_collection(instructions, books)
    books.reverse([each.entry for each in instructions if each.entry], EntryKind.REVERSAL, "Nicht ausgeführt")
    for contract_id in {each.contract_id for each in instructions if each.contract_id}:
        books.settle(contract_id)
    books.save()
    Instruction.objects.filter(pk__in=[each.pk for each in instructions]).update(progress=Progress.WITHDRAWN)


@transaction.atomic
def withdraw(batch_id: int, today: date) -> None:
    batch = Batch.objects.select_for_update().get(pk=batch_id)
    pending = batch.instructions.exclude(progress=Progress.REJECTED)
    for chunk in batched(pending.order_by("contract").values_list("pk", "contract"), BATCH):
        contract_ids = [contract_id for _, contract_id in chunk if contract_id]
        books = Books(contract_ids, today)
        instructions = list(Instruction.objects.filter(pk__in=dict(chunk)).select_related("entry"))
        if any(each.progress != Progress.RELEASED for each in instructions):
            raise Refusal("Diese Datei ist schon zurückgenommen, oder die Bank hat sie ausgeführt.")
        call_off(instructions, books)
        _forget_use_of_mandates(instructions)
    BankLine.objects.filter(pk__in=pending.values("sends_back")).update(state=LineState.OPEN, remark="")
    batch.withdrawn_on = today
    batch.save()


def _forget_use_of_mandates(withdrawn: Sequence[Instruction]) -> None:
    """Resets the mandates' last use, since a debit that was never presented keeps none from lapsing."""
    debits = {each.mandate_id: each for each in withdrawn if each.mandate_id and each.mandate_unused_since}
    mandates = list(Mandate.objects.filter(pk__in=debits))
    for mandate in mandates:
        debit = debits[mandate.pk]
        if mandate.last_used_on == debit.date:
            was_unused = debit.mandate_unused_since == mandate.signed_on
            mandate.last_used_on = None if was_unused else debit.mandate_unused_since
    update_rows(mandates, "last_used_on")
