"""Giving each new bank line its state, and posting what follows from it."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import F, Q

from zaehlwerk.core.bulk import BATCH, having, update_rows
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.payments.bank import posting, returns
from zaehlwerk.payments.bank.payers import Payers
from zaehlwerk.payments.models import BankLine, Batch, Direction, Instruction, LineState, Progress

# How long after its date a bank may book a file, or take a booking back.
BOOKING_DELAY = timedelta(days=10)
STORNO_DELAY = timedelta(days=90)
TWICE = "Diesen Auftrag hat die Bank schon einmal gebucht. Wurde eine Datei doppelt eingereicht?"


def match(lines: Sequence[BankLine], today: date) -> None:
    """Gives each new line its state, and posts what follows.

    Money that came is posted before money that went back, whatever order the file has them in.
    """
    _hold_details_of_split_totals(lines)
    plain = [line for line in _undecided(lines) if not (line.is_return or line.is_reversal)]
    _match_instructions(plain, today)
    for line in _undecided(plain):
        if line.batch_size or not line.iban:
            _match_batch(line, today)
    if rest := _undecided(lines):
        payers = Payers(rest)
        _match_payers(_undecided(plain), payers, today)
        update_rows(lines, "state", "remark")
        for line in sorted(rest, key=lambda line: line.date):
            if line.is_return:
                _match_return(line, payers, today)
            elif line.is_reversal:
                _match_storno(line, today)
    update_rows(lines, "state", "remark")
    _resolve_totals(lines)


def _undecided(lines: Sequence[BankLine]) -> list[BankLine]:
    """Returns the open lines without a remark. One with a remark waits for a clerk."""
    return [line for line in lines if line.state == LineState.OPEN and not line.remark]


def _hold_details_of_split_totals(lines: Sequence[BankLine]) -> None:
    """Holds back the details of a batch booking that a clerk has already split by hand."""
    split = BankLine.objects.filter(batch_size__gt=0, state=LineState.ASSIGNED).values_list("date", "total")
    covered: set[Any] = set(having(split, "date", (line.date for line in lines)))
    days = {day for day, _ in covered}
    for line in lines:
        if (line.date, line.batch_total) in covered:
            line.state, line.remark = LineState.COVERED, "Die Sammelbuchung wurde schon aufgeteilt"
        elif line.date in days and "camt.054" in line.seen_in and line.batch_total is None:
            line.remark = "Vielleicht Teil einer Sammelbuchung, die schon aufgeteilt wurde"


def _match_instructions(lines: Sequence[BankLine], today: date) -> None:
    """Matches lines to our debits and refunds by end-to-end ID, or else by mandate and amount."""
    for chunk in batched((line for line in lines if line.end_to_end_id or line.mandate_reference), BATCH):
        named = Instruction.objects.filter(
            end_to_end_id__in={line.end_to_end_id.upper() for line in chunk} - {""}
        )
        under_way = Instruction.objects.filter(
            progress=Progress.RELEASED, mandate__reference__in={line.mandate_reference for line in chunk}
        ).annotate(reference=F("mandate__reference"))
        by_id = {each.end_to_end_id: each for each in named}
        by_mandate = grouped(under_way.order_by("date"), lambda each: (each.reference, each.booked_amount))
        booked: dict[Instruction, date] = {}
        for line in chunk:
            likely = (
                each for each in by_mandate[line.mandate_reference, line.total.amount] if each not in booked
            )
            instruction = by_id.get(line.end_to_end_id.upper()) or next(likely, None)
            if instruction is None or instruction.booked_amount != line.total.amount:
                continue
            if instruction in booked or instruction.booked_on not in (None, line.date):
                line.remark = TWICE
            else:
                line.state, booked[instruction] = LineState.SEPA, line.date
        posting.book_instructions(booked, today)


def _match_batch(line: BankLine, today: date) -> None:
    """Matches a line that is the sum of a whole SEPA file of ours."""
    direction = Direction.DEBIT if line.is_incoming else Direction.CREDIT
    batches = Batch.objects.filter(direction=direction, total=abs(line.total), withdrawn_on=None)
    recent = Q(released_on__lte=line.date, date__range=(line.date - BOOKING_DELAY, line.date + BOOKING_DELAY))
    fitting = list(batches.filter(Q(reference__iexact=line.batch_id) | recent).order_by("date", "pk"))
    named = [each for each in fitting if squeezed(each.reference) in squeezed(line.batch_id + line.purpose)]
    alike = [
        each for each in fitting if line.batch_size in (1, each.count) or (each.count > 1 and not line.iban)
    ]
    for batch in named or alike:
        shown_before = batch.instructions.exclude(booked_on=None).exclude(booked_on=line.date)
        if not (batch.lines.exists() or shown_before.exists()):
            posting.book_batch(batch, line, today)
            return
    line.remark = TWICE if named else ""


def _match_payers(lines: Sequence[BankLine], payers: Payers, today: date) -> None:
    shares = []
    for line in lines:
        if line.batch_size:
            line.remark = "Sammelbuchung: Bitte die Einzelposten (camt.054) laden oder von Hand aufteilen"
            continue
        contract_id, line.remark = payers.find(line)
        if contract_id and line.is_incoming:
            shares.append((line, contract_id, line.total.amount))
        elif not line.is_incoming and not line.remark:
            line.state = LineState.FOREIGN
    for chunk in batched(sorted(shares, key=lambda share: (share[1], share[0].date)), BATCH):
        posting.post_shares(chunk, today)


def _match_return(line: BankLine, payers: Payers, today: date) -> None:
    if line.batch_size:
        line.remark = "Gesammelte Rückgaben: Bitte die Einzelposten (camt.054) laden"
        return
    if (
        line.end_to_end_id
        and Instruction.objects.filter(
            end_to_end_id=line.end_to_end_id.upper(), progress=Progress.RETURNED
        ).exists()
    ):
        line.remark = "Dieser Auftrag ist schon einmal zurückgekommen"
        return
    payer, remark = payers.find(line)
    instruction = returns.instruction_of(line, payer, line.total.amount)
    contract_id, line.remark = (instruction.contract_id, "") if instruction else (payer, remark)
    if instruction or (contract_id and line.total.amount < 0):
        returns.take_back(line, instruction, contract_id, line.total.amount, today)


def _match_storno(line: BankLine, today: date) -> None:
    earlier = BankLine.objects.filter(
        total=-line.total,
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


def _resolve_totals(loaded: Sequence[BankLine]) -> None:
    """Closes each batch booking whose details are there, whichever came first."""
    days = {line.date for line in loaded}
    totals = list(having(BankLine.objects.filter(batch_size__gt=0).order_by("pk"), "date", days))
    waiting = {total.date for total in totals if total.state == LineState.OPEN}
    details: Any = BankLine.objects.filter(batch_size=0, date__in=waiting)
    rows = grouped(details.values_list("date", "batch_total", "batch_id", "total"), lambda row: row[0])
    resolved: dict[int, BankLine] = {}
    for (day, amount), same in grouped(totals, lambda total: (total.date, total.total.amount)).items():
        ids = {total.batch_id for total in same} - {""}
        parts = [
            (batch_id, part) for _, whole, batch_id, part in rows[day] if whole == amount or batch_id in ids
        ]
        # Each detail counts for one total only, and first for those that are done with or that it names.
        named = {batch_id for batch_id, _ in parts}
        same.sort(
            key=lambda total: (
                total.state != LineState.COVERED,
                total.state != LineState.OPEN,
                total.batch_id not in named,
            )
        )
        covered = same[: int(abs(sum(part for _, part in parts)) // abs(amount or 1))]
        resolved |= {total.pk: total for total in covered if total.state == LineState.OPEN}
    for line in (*resolved.values(), *(line for line in loaded if line.pk in resolved)):
        line.state, line.remark = LineState.COVERED, "Die Einzelposten sind gebucht"
    update_rows(list(resolved.values()), "state", "remark")
