"""Giving each new bank line its state, and posting what follows from it."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Q

from zaehlwerk.core.bulk import BATCH, having, update_rows
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.payments.bank import posting, returns
from zaehlwerk.payments.bank.payers import Payers
from zaehlwerk.payments.models import BankLine, Batch, Direction, Instruction, LineState, Progress

# How long after its date a bank may book a file, or take a booking back.
BOOKING_DELAY = timedelta(days=10)
STORNO_DELAY = timedelta(days=90)


def match(lines: Sequence[BankLine], today: date) -> None:
    """Money that came is posted before money that went back, whatever order the file has them in."""
    days = {line.date for line in lines}
    _pass_over_covered_details(lines)
    plain = [line for line in _open(lines) if not (line.is_return or line.is_reversal)]
    _match_instructions(plain, today)
    for line in _open(plain):
        if line.batch_size or line.batch_id or not line.iban:
            _match_batch(line, today)
    if _open(lines):
        payers = Payers(_open(lines))
        _match_payers(_open(plain), payers, today)
        update_rows(lines, "state", "remark")
        for line in sorted(_open(lines), key=lambda line: line.date):
            if line.is_return:
                _match_return(line, payers, today)
            elif line.is_reversal:
                _match_storno(line, today)
    update_rows(lines, "state", "remark")
    _resolve_totals(days, lines)


def _open(lines: Sequence[BankLine]) -> list[BankLine]:
    return [line for line in lines if line.state == LineState.OPEN]


def _pass_over_covered_details(lines: Sequence[BankLine]) -> None:
    """A clerk may have split a batch booking by hand before its details came."""
    split = BankLine.objects.filter(batch_size__gt=0, state=LineState.ASSIGNED).values_list("date", "total")
    covered: set[Any] = set(having(split, "date", (line.date for line in lines if line.batch_total)))
    for line in lines:
        if (line.date, line.batch_total) in covered:
            line.state, line.remark = LineState.COVERED, "Die Sammelbuchung wurde schon aufgeteilt"


def _match_instructions(lines: Sequence[BankLine], today: date) -> None:
    for chunk in batched((line for line in lines if line.end_to_end_id), BATCH):
        ours = Instruction.objects.filter(end_to_end_id__in=[line.end_to_end_id.upper() for line in chunk])
        by_id, booked = {each.end_to_end_id: each for each in ours}, {}
        for line in chunk:
            instruction = by_id.get(line.end_to_end_id.upper())
            if instruction and instruction.booked_amount == line.total.amount:
                line.state, booked[instruction] = LineState.SEPA, line.date
        posting.book_instructions(booked, today)


def _match_batch(line: BankLine, today: date) -> None:
    """One sum for a whole file of ours."""
    direction = Direction.DEBIT if line.total.amount > 0 else Direction.CREDIT
    batches = Batch.objects.filter(direction=direction, total=abs(line.total.amount), withdrawn_on=None)
    named = Q(reference__iexact=line.batch_id)
    recent = Q(date__range=(line.date - BOOKING_DELAY, line.date))
    for batch in batches.filter(named | recent).order_by("date", "pk"):
        is_named = squeezed(batch.reference) in squeezed(line.batch_id + line.purpose)
        is_total = line.batch_size in (1, batch.count) or (batch.count > 1 and not line.iban)
        waiting = list(batch.instructions.filter(progress=Progress.RELEASED).order_by("contract"))
        if is_named or (is_total and (waiting or batch.date == line.date)):
            for chunk in batched(waiting, BATCH):
                posting.book_instructions(dict.fromkeys(chunk, line.date), today)
            line.state, line.remark = LineState.SEPA, str(batch)
            return


def _match_payers(lines: Sequence[BankLine], payers: Payers, today: date) -> None:
    shares = []
    for line in lines:
        if line.batch_size:
            line.remark = "Sammelbuchung: Bitte die Einzelposten (camt.054) laden oder von Hand aufteilen"
            continue
        contract_id, line.remark = payers.find(line)
        if contract_id and line.total.amount > 0:
            shares.append((line, contract_id, line.total.amount))
        elif line.total.amount <= 0 and not line.remark:
            line.state = LineState.FOREIGN
    for chunk in batched(sorted(shares, key=lambda share: (share[1], share[0].date)), BATCH):
        posting.post_shares(chunk, today)


def _match_return(line: BankLine, payers: Payers, today: date) -> None:
    if line.batch_size:
        line.remark = "Gesammelte Rückgaben: Bitte die Einzelposten (camt.054) laden"
        return
    instruction = returns.instruction_of(line)
    contract_id, line.remark = (instruction.contract_id, "") if instruction else payers.find(line)
    if instruction or (contract_id and line.total.amount < 0):
        returns.take_back(line, instruction, contract_id, today)


def _match_storno(line: BankLine, today: date) -> None:
    earlier = BankLine.objects.filter(
        total=-line.total.amount,
        date__range=(line.date - STORNO_DELAY, line.date),
        state__in=[LineState.OPEN, LineState.ASSIGNED, LineState.FOREIGN],
        is_reversal=False,
        is_return=False,
    )
    marks = {
        name: getattr(line, name) for name in ("end_to_end_id", "iban", "purpose") if getattr(line, name)
    }
    candidates = list(earlier)
    for name, mark in marks.items():
        agreeing = [each for each in candidates if squeezed(getattr(each, name)) == squeezed(mark)]
        # A Storno's own text may be all new; its references may not.
        candidates = agreeing or ([] if name != "purpose" or len(marks) == 1 else candidates)
    if not marks or len({(each.iban, each.purpose) for each in candidates}) != 1:
        line.remark = "Storno der Bank: Die ursprüngliche Buchung ist nicht eindeutig"
        return
    original = candidates[-1]
    posting.reverse_entries(original, "Von der Bank storniert", today)
    original.state, original.remark = LineState.COVERED, f"Von der Bank storniert: {line}"
    original.save()
    line.state, line.remark = LineState.COVERED, f"Storniert {original}"


def _resolve_totals(days: set[date], loaded: Sequence[BankLine]) -> None:
    """A batch booking is done with once its details are there, whichever came first."""
    totals = list(having(BankLine.objects.filter(state=LineState.OPEN, batch_size__gt=0), "date", days))
    details: Any = BankLine.objects.filter(batch_size=0, date__in={total.date for total in totals})
    rows = grouped(details.values_list("date", "batch_total", "batch_id", "total"), lambda row: row[0])
    resolved = {}
    for total in totals:
        amount = total.total.amount
        parts = [
            part
            for _, whole, batch_id, part in rows[total.date]
            if whole == amount or (batch_id and batch_id == total.batch_id)
        ]
        if abs(sum(parts)) >= abs(amount):
            resolved[total.pk] = total
    for line in (*resolved.values(), *(line for line in loaded if line.pk in resolved)):
        line.state, line.remark = LineState.COVERED, "Die Einzelposten sind gebucht"
    update_rows(list(resolved.values()), "state", "remark")
