"""Direct debits and transfers that came back."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import post_fee
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.mandates.notice import DebitNotice
from zaehlwerk.payments.bank.posting import book_instructions
from zaehlwerk.payments.models import Assignment, BankLine, Direction, Instruction, LineState, Progress
from zaehlwerk.tariffs.prices import FeeRule

# A debit without a valid mandate can come back for 13 months.
LONGEST_RETURN = timedelta(days=397)
# More than this above a debit's amount is no bank charge but another debit.
HIGHEST_CHARGE = Decimal(20)


@dataclass(frozen=True, slots=True)
class Cause:
    text: str
    retry: bool = False
    ours: bool = False
    """The customer does not pay for the supplier's or a bank's mistake."""


_TECHNICAL = Cause("Der Auftrag war fehlerhaft", retry=True, ours=True)
CAUSES = {
    "AM04": Cause("Das Konto war nicht gedeckt", retry=True),
    # German banks give this for a lack of funds, to protect their customers' data.
    "MS03": Cause("Ihre Bank hat keinen Grund genannt", retry=True),
    "AC01": Cause("Die IBAN ist falsch"),
    "AC04": Cause("Das Konto ist aufgelöst"),
    "AC06": Cause("Das Konto ist gesperrt"),
    "AG01": Cause("Das Konto lässt keine Lastschriften zu"),
    "SL01": Cause("Das Konto lässt diese Lastschrift nicht zu"),
    "MD01": Cause("Ihrer Bank liegt kein gültiges Mandat vor"),
    "MD06": Cause("Der Lastschrift wurde widersprochen"),
    "MS02": Cause("Der Lastschrift wurde widersprochen"),
    "MD07": Cause("Ihre Bank führt das Konto nicht mehr", ours=True),
    "AM05": Cause("Ihre Bank hielt die Lastschrift für doppelt", ours=True),
    **dict.fromkeys(("AG02", "BE05", "FF01", "FF05", "MD02", "RC01", "TM01"), _TECHNICAL),
}
_UNKNOWN = Cause("Ihre Bank hat sie nicht eingelöst")


def instruction_of(line: BankLine, contract_id: int | None, booked: Decimal) -> Instruction | None:
    """Finds the instruction that came back: by its end-to-end ID, or else the latest that fits the amount."""
    is_debit = booked < 0
    ours = Instruction.objects.filter(
        direction=Direction.DEBIT if is_debit else Direction.CREDIT,
        progress__in=[Progress.RELEASED, Progress.BOOKED],
        batch__released_on__range=(line.date - LONGEST_RETURN, line.date),
    ).order_by("-date")
    # Charges add to what a debit costs, and come off what a transfer brings back.
    near = (-booked - HIGHEST_CHARGE, -booked) if is_debit else (booked, booked + HIGHEST_CHARGE)
    if line.end_to_end_id and (named := ours.filter(end_to_end_id=line.end_to_end_id.upper()).first()):
        return named if near[0] <= named.total.amount <= near[1] else None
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
    """Returns the bank's charges in a line, or none if a clerk has split it and nobody knows whose they are."""
    return line.charges if booked == line.total.amount else ZERO


def take_back(
    line: BankLine, instruction: Instruction | None, contract_id: int | None, booked: Decimal, today: date
) -> None:
    if instruction:
        book_instructions({instruction: min(instruction.date, line.date)}, today, shown=False)
        instruction.refresh_from_db()
        instruction.progress, instruction.return_reason = Progress.RETURNED, line.return_reason
        instruction.save()
    line.state = LineState.SEPA if instruction else LineState.ASSIGNED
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
    today, cause = books.today, CAUSES.get(line.return_reason, _UNKNOWN)
    amount = instruction.total.amount if instruction else -booked - _charges(line, booked)
    charge = ZERO if cause.ours else -booked - amount
    unreversed = contract.entries.filter(kind=EntryKind.PAYMENT, reversal=None)
    payment = (
        instruction.entry
        if instruction
        else unreversed.filter(total=-amount, instruction=None, assignment=None).last()
    )
    if payment:
        entries = books.reverse([payment], EntryKind.RETURN, "Zurückgekommen", date=line.date)
    else:
        # The system before this one collected it.
        entries = [books.post(contract.pk, EntryKind.RETURN, amount, date=line.date, text="Rücklastschrift")]
    due_date = letters.due_date(contract, Supplier.current(), today)
    if charge:
        fee = FeeRule("Bankentgelt für die Rücklastschrift", charge, taxed=False)
        entries.append(post_fee(books, contract.pk, fee, ZERO, due_date=due_date, payable_on=None))
    books.settle(contract.pk)

    mandate = Mandate.objects.usable_on(today).filter(contract=contract).first()
    is_concerned = mandate and (
        mandate.pk == instruction.mandate_id if instruction else line.iban in ("", mandate.iban)
    )
    if mandate and is_concerned and not (cause.retry and _is_first_failure(contract, instruction)):
        mandate.suspended_on = today
        for copy in (
            Mandate.objects.usable_on(today)
            .filter(reference=mandate.reference, iban=mandate.iban)
            .exclude(pk=mandate.pk)
        ):
            _suspend(copy, today)
    retry = mandate is not None and mandate.suspended_on is None
    owed = [
        claim
        for claim in books.claims(contract.pk)
        if not claim.remark and (claim.due_date <= today or claim.entry in entries)
    ]
    letter = letters.issue(
        LetterKind.RETURNED_DEBIT,
        "Ihre Lastschrift ist zurückgekommen",
        contract,
        today,
        amount=amount,
        charge=charge,
        cause=cause.text,
        items=[{"text": claim.label, "due_date": claim.due_date, "amount": claim.amount} for claim in owed],
        total=sum((claim.amount for claim in owed), ZERO),
        due_date=due_date,
        debit=DebitNotice.of(mandate) if mandate and retry else None,
    )
    if charge:
        entries[-1].notice = letter
    books.save()
    if mandate:
        mandate.notice = letter
        mandate.save()
    result = "Wir buchen noch einmal ab." if retry else "Wir buchen nicht mehr ab."
    record(
        contract,
        today,
        f"Rücklastschrift über {german.euro(amount)} ({line.return_reason or 'ohne Grund'}). {result}",
    )
    return entries


def _is_first_failure(contract: Contract, instruction: Instruction | None) -> bool:
    if instruction is None:
        return True
    before = contract.instructions.filter(mandate=instruction.mandate_id, pk__lt=instruction.pk)
    last = before.filter(progress__in=[Progress.BOOKED, Progress.RETURNED]).order_by("pk").last()
    return last is None or last.progress == Progress.BOOKED


def _refund_returned(
    line: BankLine, instruction: Instruction, contract: Contract, books: Books
) -> list[Entry]:
    """Reverses a refund that came back, so that the next run asks the customer for another account."""
    assert instruction.entry
    entries = books.reverse([instruction.entry], EntryKind.RETURN, "Zurückgekommen", date=line.date)
    books.settle(contract.pk)
    books.save()
    for account in PayoutAccount.objects.filter(contract=contract, iban=instruction.iban):
        account.delete()
    for mandate in contract.mandates.usable_on(books.today).filter(iban=instruction.iban):
        _suspend(mandate, books.today)
    record(contract, books.today, f"Die Auszahlung von {instruction} ist zurückgekommen.")
    return entries


def _suspend(mandate: Mandate, today: date) -> None:
    mandate.suspended_on = today
    mandate.save()
    contract = Contract.objects.with_parties().get(pk=mandate.contract_id)
    letters.issue(LetterKind.MANDATE, "Wir buchen nicht mehr ab", contract, today)
