"""Direct debits and transfers that came back."""

from datetime import date, timedelta
from decimal import Decimal

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.bank.causes import CAUSES, STORNO, UNKNOWN
from zaehlwerk.payments.bank.failed_orders import FailedDebit, follow_up_debit, stop_using_account
from zaehlwerk.payments.bank.posting import book_instructions
from zaehlwerk.payments.models import (
    END_TO_END_PREFIX,
    Assignment,
    BankLine,
    Direction,
    Instruction,
    LineState,
    Progress,
)

# A debit without a valid mandate can come back for 13 months.
LONGEST_RETURN = timedelta(days=397)
# More than this above a debit's amount is no bank charge but another debit.
HIGHEST_CHARGE = Decimal(20)


def instruction_of(line: BankLine, contract_id: int | None, booked: Decimal) -> Instruction | None:
    """Finds the instruction that came back: by its end-to-end ID, or else the latest that fits the amount."""
    is_debit = booked < 0
    ours = Instruction.objects.filter(
        direction=Direction.DEBIT if is_debit else Direction.CREDIT,
        progress__in=[Progress.RELEASED, Progress.BOOKED, Progress.REJECTED],
        batch__released_on__range=(line.date - LONGEST_RETURN, line.date),
    ).order_by("-date")
    # Charges add to what a debit costs, and come off what a transfer brings back.
    near = (-booked - HIGHEST_CHARGE, -booked) if is_debit else (booked, booked + HIGHEST_CHARGE)
    if line.end_to_end_id and (named := ours.filter(end_to_end_id=line.end_to_end_id.upper()).first()):
        return named if near[0] <= named.amount <= near[1] else None
    if line.end_to_end_id and not line.end_to_end_id.upper().startswith(END_TO_END_PREFIX):
        # Another system gave that ID, and its debit had the same mandate and amount as ours.
        ours = ours.exclude(contract__takeover__date__gte=line.date - LONGEST_RETURN)
    # A rejected order comes back only where the bank has booked it first.
    ours = ours.exclude(progress=Progress.REJECTED, booked_on=None)
    if contract_id:
        ours = ours.filter(contract=contract_id)
    elif line.mandate_reference and is_debit:
        ours = ours.filter(mandate__reference=line.mandate_reference)
    else:
        ours = ours.filter(iban=line.iban)
    exact = ours.filter(total=abs(booked + _charges(line, booked))).first()
    return (
        exact if exact or _charges(line, booked) or not is_debit else ours.filter(total__range=near).first()
    )


def _charges(line: BankLine, booked: Decimal) -> Decimal:
    """Returns the bank's charges in a line. In one that a clerk has split, nobody knows whose they are."""
    return line.charges if booked == line.amount else ZERO


def take_back(
    line: BankLine, instruction: Instruction | None, contract_id: int | None, booked: Decimal, today: date
) -> None:
    """Posts a return. `booked` is the line's signed amount, or this contract's share of it."""
    if instruction and instruction.progress == Progress.REJECTED:
        # The status report has undone it already, and no payment was posted.
        instruction.progress = Progress.RETURNED
        instruction.save()
        line.state, line.instruction, line.remark = (
            LineState.SEPA,
            instruction,
            "Laut Statusbericht abgewiesen",
        )
        return
    if instruction:
        book_instructions({instruction: min(instruction.date, line.date)}, today, shown=False)
        instruction.refresh_from_db()
        instruction.progress, instruction.return_reason = Progress.RETURNED, line.return_reason
        instruction.save()
    line.state = LineState.SEPA if instruction else LineState.ASSIGNED
    line.instruction = instruction
    if contract_id is None:
        assert instruction and instruction.sends_back_id  # noqa: PT018
        BankLine.objects.filter(pk=instruction.sends_back_id).update(
            state=LineState.OPEN, remark="Die Rücküberweisung ist zurückgekommen"
        )
        return
    contract, books = Contract.objects.locked(contract_id), Books([contract_id], today)
    if booked < 0:
        entries = _debit_returned(line, booked, instruction, contract, books)
    else:
        assert instruction
        entries = _refund_returned(line, instruction, contract, books)
    Assignment.objects.bulk_create([Assignment(line=line, entry=entry) for entry in entries])


def _debit_returned(
    line: BankLine, booked: Decimal, instruction: Instruction | None, contract: Contract, books: Books
) -> list[Entry]:
    """Reverses the payment that the debit was, so that its items are open again."""
    amount = instruction.amount if instruction else -booked - _charges(line, booked)
    if instruction:
        payment = instruction.entry
    else:
        unreversed = contract.entries.filter(kind=EntryKind.PAYMENT, reversal=None)
        payment = unreversed.filter(total=-amount, instruction=None, assignment=None).last()
    if payment:
        entries = books.reverse([payment], EntryKind.RETURN, "Zurückgekommen", date=line.date)
    else:
        # The system before this one collected it.
        entries = [books.post(contract.pk, EntryKind.RETURN, amount, date=line.date, text="Rücklastschrift")]
    if line.is_reversal:
        cause, code = STORNO, "Storno der Bank"
    else:
        cause, code = CAUSES.get(line.return_reason, UNKNOWN), line.return_reason or "ohne Grund"
    charge = ZERO if cause.ours else -booked - amount
    fee = follow_up_debit(FailedDebit(amount, line.iban, cause, code, instruction, charge), contract, books)
    return [*entries, fee] if fee else entries


def _refund_returned(
    line: BankLine, instruction: Instruction, contract: Contract, books: Books
) -> list[Entry]:
    """Restores the credit. Unless the bank only corrected itself, the next run asks for another account."""
    assert instruction.entry
    entries = books.reverse([instruction.entry], EntryKind.RETURN, "Zurückgekommen", date=line.date)
    books.settle(contract.pk)
    books.save()
    if not line.is_reversal:
        stop_using_account(contract, instruction.iban, books.today)
    record(contract, books.today, f"Die Auszahlung von {instruction} ist zurückgekommen.")
    return entries
