"""Undoes a booking that the bank has taken back (Storno)."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db.models import QuerySet

from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.payments.bank import posting, returns
from zaehlwerk.payments.bank.comparison import booking_days
from zaehlwerk.payments.models import BankLine, Direction, Instruction, LineState, Progress

# How long after its date a bank may take a booking back.
STORNO_DELAY = timedelta(days=90)
_STORNO = "Storno der Bank"
UNCLEAR = f"{_STORNO}: Die ursprüngliche Buchung fehlt oder ist nicht eindeutig"
_CARRIED_OUT = (Progress.RELEASED, Progress.BOOKED)
_NOT_CARRIED_OUT = (Progress.WITHDRAWN, Progress.REJECTED)


def match_storno(line: BankLine, today: date) -> None:
    candidates = _candidates(line)
    if len({(each.iban, each.purpose) for each in candidates}) == 1:
        # Of a booking that the bank made twice, the Storno takes back the one that still waits.
        waiting = [each for each in candidates if each.state == LineState.OPEN]
        _undo((waiting or candidates)[-1], line, today)
    elif not candidates and len(instructions := _instructions_named(line)) == 1:
        # The bank booked our file as one sum, so this order has no line of its own.
        _take_back(line, instructions, today)
    else:
        line.remark = UNCLEAR


def undo_payment_of(contract_id: int, storno: BankLine, today: date) -> bool:
    """Takes back the account's latest payment of this amount, and tells whether there was one."""
    payments = _earlier(storno).filter(
        state=LineState.ASSIGNED,
        entries__contract=contract_id,
        entries__total=storno.amount,
        entries__reversal=None,
    )
    if original := payments.order_by("date", "pk").last():
        _undo(original, storno, today)
    return original is not None


def waiting_for(lines: Sequence[BankLine]) -> list[BankLine]:
    """Returns the stored Stornos that may take back one of these lines, whose statement came late."""
    amounts = {-line.total for line in lines}
    waiting = BankLine.objects.filter(state=LineState.OPEN, is_reversal=True, remark__startswith=_STORNO)
    return [storno for storno in waiting.select_for_update().order_by("pk") if storno.total in amounts]


def _earlier(storno: BankLine) -> QuerySet[BankLine]:
    return BankLine.objects.filter(
        total=-storno.amount,
        date__range=(storno.date - STORNO_DELAY, booking_days(storno)[-1]),
        state__in=[LineState.OPEN, LineState.ASSIGNED, LineState.FOREIGN, LineState.SEPA],
        is_reversal=False,
        is_return=False,
        duplicate_of=None,
    )


def _candidates(storno: BankLine) -> list[BankLine]:
    candidates = list(_earlier(storno).order_by("pk"))
    references = [name for name in ("end_to_end_id", "mandate_reference", "iban") if getattr(storno, name)]
    for name in references:
        candidates = _agreeing(candidates, storno, name)
    if not references:
        candidates = _agreeing(candidates, storno, "batch_id") or _agreeing(candidates, storno, "purpose")
    # A Storno's own text may be all new, and it often bears the value date of what it takes back.
    candidates = _agreeing(candidates, storno, "purpose") or candidates
    return [each for each in candidates if (each.value_date or each.date) == storno.value_date] or candidates


def _agreeing(lines: list[BankLine], storno: BankLine, field: str) -> list[BankLine]:
    mark = squeezed(getattr(storno, field))
    return [line for line in lines if mark and squeezed(getattr(line, field)) == mark]


def _undo(original: BankLine, storno: BankLine, today: date) -> None:
    if original.state == LineState.SEPA:
        _take_back(storno, _instructions_booked_by(original), today)
        return
    posting.reverse_entries(original, "Von der Bank storniert", today, storno.date)
    original.state, original.remark = LineState.COVERED, f"Von der Bank storniert: {storno}"
    original.save()
    storno.state, storno.remark = LineState.COVERED, f"Storniert {original}"


def _instructions_booked_by(line: BankLine) -> list[Instruction]:
    if line.sepa_batch:
        return list(line.sepa_batch.instructions.exclude(progress__in=_NOT_CARRIED_OUT).order_by("contract"))
    if line.instruction:
        return [line.instruction]
    # Older lines do not say which order they booked.
    booked = [each for each in _instructions_named(line) if each.booked_on == line.date]
    return booked if len(booked) == 1 else []


def _instructions_named(line: BankLine) -> list[Instruction]:
    is_debit = (line.amount > 0) != line.is_reversal
    ours = Instruction.objects.filter(
        direction=Direction.DEBIT if is_debit else Direction.CREDIT,
        progress__in=_CARRIED_OUT,
        total=abs(line.amount),
        batch__released_on__range=(line.date - STORNO_DELAY, line.date),
    )
    if line.end_to_end_id:
        return list(ours.filter(end_to_end_id=line.end_to_end_id.upper()))
    if not line.mandate_reference:
        return []
    named = list(ours.filter(mandate__reference=line.mandate_reference))
    by_day = [each for each in named if {each.date, each.booked_on} & {line.date, line.value_date} - {None}]
    return by_day or named


def _take_back(storno: BankLine, instructions: list[Instruction], today: date) -> None:
    if not instructions or any(each.progress not in _CARRIED_OUT for each in instructions):
        storno.remark = UNCLEAR
        return
    for instruction in instructions:
        returns.take_back(storno, instruction, instruction.contract_id, -instruction.booked_amount, today)
    storno.instruction = instructions[0] if len(instructions) == 1 else None
    storno.remark = _STORNO
