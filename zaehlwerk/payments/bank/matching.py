"""Gives each new bank line its state, and posts what follows from it."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import F, Q

from zaehlwerk.core.bulk import BATCH, having, update_rows
from zaehlwerk.core.grouping import batched, grouped, sum_by
from zaehlwerk.core.money import sum_of
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.payments.bank import posting, returns, splits, stornos
from zaehlwerk.payments.bank.comparison import booking_days
from zaehlwerk.payments.bank.old_system import OLD_DEBIT, Takeovers
from zaehlwerk.payments.bank.payers import Payers
from zaehlwerk.payments.models import BankLine, Batch, Direction, Instruction, LineState, Progress

# How long after its date a bank may book a file.
BOOKING_DELAY = timedelta(days=10)
TWICE = "Diesen Auftrag hat die Bank schon einmal gebucht. Wurde eine Datei doppelt eingereicht?"
_DECISION = ("state", "remark", "instruction")


def match(lines: Sequence[BankLine], today: date) -> None:
    """Decides the stored `lines`. Money that came is posted before money that went back."""
    _hold_details_of_split_totals(_undecided(lines))
    plain = [line for line in _undecided(lines) if not (line.is_return or line.is_reversal)]
    _match_instructions(plain, today)
    for line in _undecided(plain):
        if line.batch_size or not line.iban:
            _match_batch(line, today)
    going_back = [line for line in _undecided(lines) if line.is_return or line.is_reversal]
    if rest := _undecided(lines):
        payers = Payers(rest)
        _match_payers(_undecided(plain), payers, today)
    # Returns and Stornos look earlier lines up in the database, and change them there.
    update_rows(lines, *_DECISION)
    for line in sorted([*going_back, *stornos.waiting_for(plain)], key=lambda line: line.date):
        if line.is_return:
            _match_return(line, payers, today)
        else:
            stornos.match_storno(line, today)
        line.save(update_fields=_DECISION)
    _resolve_totals(lines)


def _undecided(lines: Sequence[BankLine]) -> list[BankLine]:
    """Returns the open lines without a remark. One with a remark waits for a clerk."""
    return [line for line in lines if line.state == LineState.OPEN and not line.remark]


def _dates(lines: Sequence[BankLine]) -> set[date]:
    """Returns the lines' booking dates and value dates.

    A total whose file gave no booking date is stored under the value date of its details.
    """
    return {day for line in lines for day in (line.date, line.value_date) if day}


def _hold_details_of_split_totals(lines: Sequence[BankLine]) -> None:
    """Holds back the details of a batch booking that a clerk has already split by hand."""
    split = BankLine.objects.filter(batch_size__gt=0, state=LineState.ASSIGNED).values_list("date", "total")
    covered: set[Any] = set(having(split, "date", _dates(lines)))
    days = {day for day, _ in covered}
    for line in lines:
        if {(line.date, line.batch_total), (line.value_date, line.batch_total)} & covered:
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
        shown_before = BankLine.objects.filter(instruction__in=named, is_return=False, is_reversal=False)
        with_line = set(shown_before.values_list("instruction", flat=True))
        booked: dict[Instruction, date] = {}
        for line in chunk:
            likely = (each for each in by_mandate[line.mandate_reference, line.amount] if each not in booked)
            instruction = by_id.get(line.end_to_end_id.upper()) or next(likely, None)
            if instruction is None or instruction.booked_amount != line.amount:
                continue
            is_other_day = instruction.booked_on not in (None, line.value_date, *booking_days(line))
            if instruction in booked or instruction.pk in with_line or is_other_day:
                line.remark = TWICE
            else:
                line.state, line.instruction, booked[instruction] = LineState.SEPA, instruction, line.date
        posting.book_instructions(booked, today)


def _match_batch(line: BankLine, today: date) -> None:
    """Matches a line that is the sum of a whole SEPA file of ours."""
    direction = Direction.DEBIT if line.is_incoming else Direction.CREDIT
    batches = Batch.objects.filter(direction=direction, withdrawn_on=None)
    recent = Q(released_on__lte=line.date, date__range=(line.date - BOOKING_DELAY, line.date + BOOKING_DELAY))
    near = batches.filter(Q(reference__iexact=line.batch_id) | recent).order_by("date", "pk")
    # Some banks book a file less the items that they have rejected.
    fitting = [each for each in near if abs(line.total) in (each.total, each.accepted_total)]
    named = [each for each in fitting if squeezed(each.reference) in squeezed(line.batch_id + line.purpose)]
    alike = [
        each for each in fitting if line.batch_size in (1, each.count) or (each.count > 1 and not line.iban)
    ]
    for batch in named or alike:
        shown_before = batch.instructions.exclude(booked_on=None).exclude(booked_on__in=booking_days(line))
        if not (batch.lines.exists() or shown_before.exists()):
            posting.book_batch(batch, line, today)
            return
    line.remark = TWICE if named else ""


def _match_payers(lines: Sequence[BankLine], payers: Payers, today: date) -> None:
    whole, divided = [], []
    for line in lines:
        if line.batch_size:
            line.remark = "Sammelbuchung: Bitte die Einzelposten (camt.054) laden oder von Hand aufteilen"
            continue
        contract_id, line.remark = payers.find(line)
        if not line.is_incoming:
            line.state = LineState.OPEN if line.remark else LineState.FOREIGN
        elif contract_id is None:
            divided.append((line, splits.split(line.purpose, line.amount, payers.named_in)))
        elif splits.lists_unknown_account(line.purpose, line.amount, payers.named_in):
            line.remark = (
                "Der Verwendungszweck teilt den Betrag auf, und ein Vertragskonto darin ist unbekannt"
            )
        else:
            whole.append((line, contract_id, line.amount))
    takeovers = Takeovers(
        [*(pk for _, pk, _ in whole), *(part.contract_id for _, parts in divided for part in parts)]
    )
    for line, parts in divided:
        if parts and not _waits(line, [part.contract_id for part in parts], takeovers):
            _post_parts(line, parts, today)
    shares = [share for share in whole if not _waits(share[0], [share[1]], takeovers)]
    for chunk in batched(sorted(shares, key=lambda share: (share[1], share[0].date)), BATCH):
        posting.post_shares(chunk, today)


def _waits(line: BankLine, contract_ids: list[int], takeovers: Takeovers) -> bool:
    """Tells whether the takeover of one of these contracts holds the line back, and notes why."""
    doubts = [doubt for pk in contract_ids if (doubt := takeovers.doubt(line, pk))]
    if doubts:
        line.remark = doubts[0]
    return bool(doubts)


def _post_parts(line: BankLine, parts: list[splits.Part], today: date) -> None:
    amounts = sum_by((part.contract_id, part.amount) for part in parts)
    shares = [(line, contract_id, amount) for contract_id, amount in amounts.items()]
    posting.post_shares(shares, today, {part.contract_id: part.text for part in parts})
    line.remark = "Aufgeteilt nach den Beträgen im Verwendungszweck"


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
    instruction = returns.instruction_of(line, payer, line.amount)
    contract_id, line.remark = (instruction.contract_id, "") if instruction else (payer, remark)
    if not instruction and contract_id and line.amount < 0 and contract_id in Takeovers([contract_id]):
        line.remark = OLD_DEBIT
    elif instruction or (contract_id and line.amount < 0):
        returns.take_back(line, instruction, contract_id, line.amount, today)


def _resolve_totals(loaded: Sequence[BankLine]) -> None:
    """Closes each batch booking whose details are there, whichever came first."""
    distinct = BankLine.objects.filter(duplicate_of=None).order_by("pk")
    totals = list(having(distinct.filter(batch_size__gt=0), "date", _dates(loaded)))
    waiting = {total.date for total in totals if total.state == LineState.OPEN}
    by_value_date = {total.date for total in totals if total.lacks_booking_date} & waiting
    details: Any = distinct.filter(Q(date__in=waiting) | Q(value_date__in=by_value_date), batch_size=0)
    rows = grouped(
        details.values_list("date", "value_date", "batch_total", "batch_id", "total"),
        lambda row: row[1] if row[1] in by_value_date else row[0],
    )
    resolved: dict[int, BankLine] = {}
    for (day, amount), same in grouped(totals, lambda total: (total.date, total.amount)).items():
        ids = {total.batch_id for total in same} - {""}
        parts = [
            (batch_id, part) for *_, whole, batch_id, part in rows[day] if whole == amount or batch_id in ids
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
        covered = same[: int(abs(sum_of(part for _, part in parts)) // abs(amount or Decimal(1)))]
        resolved |= {total.pk: total for total in covered if total.state == LineState.OPEN}
    for line in (*resolved.values(), *(line for line in loaded if line.pk in resolved)):
        line.state, line.remark = LineState.COVERED, "Die Einzelposten sind gebucht"
    update_rows(list(resolved.values()), "state", "remark")
