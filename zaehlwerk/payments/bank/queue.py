"""What a clerk can do with a bank line."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Max, Q, QuerySet

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.core.iban import validate_sepa_iban
from zaehlwerk.core.target_days import target_day_from
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.payments.bank import posting, returns, stornos
from zaehlwerk.payments.bank.matching import match
from zaehlwerk.payments.bank.old_system import BOOKED_THERE
from zaehlwerk.payments.bank.recognition import POSSIBLE_DUPLICATE
from zaehlwerk.payments.models import BankLine, Batch, Direction, Instruction, LineState, Progress
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.files import PURPOSE_LENGTH


def _locked_while_open(line_id: int) -> BankLine:
    line = BankLine.objects.select_for_update().get(pk=line_id)
    if line.state != LineState.OPEN:
        raise Refusal(f"Dieser Umsatz ist nicht mehr offen: {line.get_state_display()}.")
    return line


def _open_line(line_id: int) -> BankLine:
    """Returns a line to be booked. Booking a possible duplicate decides that it is a booking of its own."""
    line = _locked_while_open(line_id)
    line.duplicate_of = None
    return line


def _possible_duplicate(line_id: int) -> BankLine:
    line = _locked_while_open(line_id)
    if not line.is_possible_duplicate:
        raise Refusal("Dieser Umsatz gleicht keinem anderen.")
    return line


@transaction.atomic
def confirm_duplicate(line_id: int) -> None:
    """Posts nothing. The line stays, so that its file is recognised when it comes again."""
    line = _possible_duplicate(line_id)
    line.state, line.remark = LineState.COVERED, "Derselbe Umsatz steht in einem anderen Auszug"
    line.save()


@transaction.atomic
def confirm_separate(line_id: int, today: date) -> BankLine:
    """Matches a possible duplicate like any new booking, and returns it."""
    line = _possible_duplicate(line_id)
    line.duplicate_of, line.remark = None, ""
    line.save()
    match([line], today)
    line.refresh_from_db()
    return line


@transaction.atomic
def assign(line_id: int, amounts: Mapping[Contract, Decimal], today: date) -> None:
    """Posts a waiting line on contracts. `amounts` have no sign and add up to the line."""
    line = _open_line(line_id)
    total, given = line.amount, sum(amounts.values(), Decimal(0))
    if given != abs(total):
        raise Refusal(
            f"Die Teile ergeben {german.euro(given)}, der Umsatz lautet auf {german.euro(abs(total))}."
        )
    if (
        line.is_reversal
        and len(amounts) == 1
        and stornos.undo_payment_of(next(iter(amounts)).pk, line, today)
    ):
        line.save()
        record(next(iter(amounts)), today, f"Die Bank hat eine Zahlung von {german.euro(given)} storniert.")
        return
    plain = []
    for contract, amount in amounts.items():
        booked = amount.copy_sign(total)
        instruction = returns.instruction_of(line, contract.pk, booked) if line.is_return else None
        if line.is_return and (instruction or booked < 0):
            returns.take_back(
                line, instruction, instruction.contract_id if instruction else contract.pk, booked, today
            )
        else:
            plain.append((line, contract.pk, booked))
    posting.post_shares(plain, today)
    line.assignments.filter(entry__reversal=None).update(assigned_by=acting_clerk())
    line.remark = "Von Hand zugeordnet"
    line.save()
    for contract, amount in amounts.items():
        record(
            contract,
            today,
            f"{german.euro(amount)} aus dem Bankumsatz vom {german.day(line.date)} zugeordnet.",
        )


@transaction.atomic
def assign_batch(line_id: int, batch: Batch, rejected: Collection[Contract], today: date) -> None:
    """Posts a line as one of our files, less the instructions that the bank did not carry out."""
    line, books = _open_line(line_id), Books([contract.pk for contract in rejected], today)
    not_carried_out = [Progress.WITHDRAWN, Progress.REJECTED]
    waiting = batch.instructions.filter(booked_on=None).exclude(progress__in=not_carried_out)
    left_out = list(waiting.filter(contract__in=rejected, progress=Progress.RELEASED))
    expected = sum((each.booked_amount for each in waiting if each not in left_out), Decimal(0))
    if expected != line.amount:
        raise Refusal(
            f"Die offenen Aufträge der Datei ergeben {german.euro(expected)}, der Umsatz lautet auf {line}."
        )
    batches.call_off(left_out, books)
    posting.book_batch(batch, line, today)


@transaction.atomic
def send_back(line_id: int, today: date) -> None:
    line = _open_line(line_id)
    if not line.is_incoming or not line.iban:
        raise Refusal("Zurücküberweisen lässt sich nur ein Eingang, dessen IBAN der Auszug nennt.")
    validate_sepa_iban(line.iban)
    Instruction.objects.create(
        direction=Direction.CREDIT,
        sends_back=line,
        ordered_by=acting_clerk(),
        date=target_day_from(today),
        total=line.total,
        name=line.name,
        iban=line.iban,
        purpose=f"Nicht zuzuordnen: Ihre Zahlung vom {german.day(line.date)} {line.purpose}"[:PURPOSE_LENGTH],
    )
    line.state, line.remark = LineState.SENT_BACK, ""
    line.save()


@transaction.atomic
def set_aside(line_id: int) -> None:
    line = _open_line(line_id)
    line.state, line.remark = LineState.FOREIGN, "Von Hand entschieden"
    line.save()


def before_takeover() -> QuerySet[BankLine]:
    """Selects the waiting lines that the bank booked before the day of the latest takeover."""
    day = Contract.objects.aggregate(day=Max("takeover__date"))["day"]
    return BankLine.objects.filter(state=LineState.OPEN, date__lt=day or date.min)


def leave_to_old_system(lines: QuerySet[BankLine]) -> int:
    """Closes those of the lines that are from before the takeover. Posts nothing, and returns how many."""
    earlier = before_takeover().filter(pk__in=lines.values("pk"))
    return earlier.update(state=LineState.COVERED, remark=BOOKED_THERE, duplicate_of=None)


@transaction.atomic
def reopen(line_id: int, today: date) -> None:
    line = BankLine.objects.select_for_update().get(pk=line_id)
    if line.state == LineState.ASSIGNED:
        if line.entries.filter(
            Q(reversal=None, reverses__isnull=False) | Q(reversal__kind=EntryKind.RETURN)
        ).exists():
            raise Refusal("Eine Rückgabe, die eine Zahlung aufgehoben hat, lässt sich nicht zurücknehmen.")
        for contract in Contract.objects.filter(entries__in=line.entries.filter(reversal=None)).distinct():
            record(contract, today, f"Zuordnung des Bankumsatzes über {line} zurückgenommen.")
        posting.reverse_entries(line, "Zuordnung zurückgenommen", today)
    elif line.state == LineState.SENT_BACK:
        if not Instruction.objects.filter(sends_back=line, progress=Progress.PROPOSED).delete()[0]:
            raise Refusal("Die Rücküberweisung ist schon freigegeben.")
    elif line.state != LineState.FOREIGN and not line.is_confirmed_duplicate and line.remark != BOOKED_THERE:
        raise Refusal(
            f"Ein Umsatz mit dem Stand „{line.get_state_display()}“ lässt sich nicht wieder öffnen."
        )
    line.state, line.remark = LineState.OPEN, POSSIBLE_DUPLICATE if line.duplicate_of_id else ""
    line.save()
