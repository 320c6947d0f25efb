"""What a clerk posts by hand."""

from collections.abc import Collection
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.documents.dispatch import hand_over
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import ANCILLARY, PAYMENTS, EntryKind
from zaehlwerk.ledger.letter_contents import Receipt
from zaehlwerk.ledger.models import Entry

RECEIPT_LETTER = "Q"
# § 40c(3) EnWG
TIME_TO_REFUND = timedelta(weeks=2)
# The second entry of a transfer has the key of the first with this ending.
_IN = ":in"
UNDOABLE = (*PAYMENTS, EntryKind.WAIVER, EntryKind.WRITE_OFF)


@transaction.atomic
def take_cash(contract_id: int, amount: Decimal, purpose: str, today: date) -> Document:
    """Returns the receipt."""
    contract, books = Contract.objects.locked(contract_id), Books([contract_id], today)
    [number] = draw_numbers(RECEIPT_LETTER, today.year, 1)
    books.post(contract_id, EntryKind.CASH, -amount, text=purpose, reference=number)
    books.settle(contract_id)
    books.save()
    record(contract, today, f"{german.euro(amount)} bar erhalten, Quittung {number}.")
    content = Receipt(amount=amount, purpose=purpose, balance=books.balance(contract_id))
    receipt = content.issue(f"Quittung {number}", contract, today)
    hand_over(receipt, today)
    return receipt


@transaction.atomic
def give_up(entry: Entry, amount: Decimal | None, reason: str, today: date, *, waive: bool) -> Entry:
    """Waives a fee or interest, or writes off a debt that will not be paid. No amount means all."""
    contract, books = Contract.objects.locked(entry.contract_id), Books([entry.contract_id], today)
    debt = books.own(entry)
    if waive and debt.kind not in ANCILLARY:
        raise Refusal("Erlassen lassen sich nur Pauschalen und Zinsen.")
    if (
        debt.kind == EntryKind.INSTALLMENT
        and debt.due_date >= contract.unbilled_from
        and not contract.is_finished
    ):
        raise Refusal("Ein Abschlag lässt sich erst ausbuchen, wenn sein Zeitraum abgerechnet ist.")
    if debt.collecting:
        raise Refusal("Dieser Posten wird gerade per Lastschrift eingezogen.")
    # A fee that has been paid can still be waived, which leaves a credit.
    waived = -sum_of(each.total for each in debt.concessions.filter(reversal=None))
    most = debt.amount - waived if waive else debt.open_amount
    amount = amount or most
    if not 0 < amount <= most:
        raise Refusal(f"Bei diesem Posten sind höchstens {german.euro(max(most, Decimal(0)))} möglich.")
    credit = _concede(books, debt, amount, EntryKind.WAIVER if waive else EntryKind.WRITE_OFF)
    books.settle(contract.pk)
    books.save()
    record(contract, today, f"{credit.text}, {german.euro(amount)}. Grund: {reason}")
    return credit


def _concede(books: Books, debt: Entry, amount: Decimal, kind: EntryKind) -> Entry:
    revenue = debt.taxes or (taxes.stored([taxes.within(amount, debt.vat_rate)]) if debt.vat_rate else [])
    details = {
        "text": f"{kind.label}: {debt.label}"[:500],
        "taxes": taxes.negated(taxes.share_of(revenue, amount)),
    }
    credit = books.post(debt.contract_id, kind, -amount, concedes=debt, **details)
    books.offset(debt, credit)
    return credit


def recover(contract_ids: Collection[int], books: Books) -> None:
    """Reverses write-offs on accounts that have a credit, since a debt that was written off is still owed."""
    in_credit = [pk for pk in contract_ids if books.credits(pk)]
    unreversed = Entry.objects.filter(contract__in=in_credit, kind=EntryKind.WRITE_OFF, reversal=None)
    write_offs = list(unreversed.select_related("concedes"))
    books.reverse(write_offs, EntryKind.REVERSAL, "Doch bezahlt")
    for write_off in write_offs:
        books.settle(write_off.contract_id)
    for write_off in write_offs:
        assert write_off.concedes
        debt = books.own(write_off.concedes)
        if rest := min(debt.open_amount, -write_off.amount):
            _concede(books, debt, rest, EntryKind.WRITE_OFF)


@transaction.atomic
def undo(entry: Entry, reason: str, today: date) -> None:
    books = Books([entry.contract_id], today)
    if entry.kind not in UNDOABLE or Entry.objects.filter(reverses=entry).exists():
        raise Refusal("Diese Buchung lässt sich nicht oder nicht noch einmal zurücknehmen.")
    books.reverse([entry], EntryKind.REVERSAL, "Zurückgenommen")
    books.settle(entry.contract_id)
    books.save()
    record(entry.contract, today, f"Zurückgenommen: {entry}. Grund: {reason}")


@transaction.atomic
def transfer(source: Contract, target: Contract, amount: Decimal, reason: str, today: date) -> Entry:
    """Moves a credit to another account, and returns the entry there."""
    if source == target:
        raise Refusal("Bitte ein anderes Vertragskonto angeben.")
    books = Books([source.pk, target.pk], today)
    credits = books.credits(source.pk)
    if amount > (available := -sum_of(credit.open for credit in credits)):
        raise Refusal(f"Das Konto hat nur {german.euro(abs(available))} Guthaben.")
    out = books.post(source.pk, EntryKind.TRANSFER, amount, text=f"Umbuchung auf Vertragskonto {target}")
    books.draw_on(credits, out)
    moved = books.post(
        target.pk,
        EntryKind.TRANSFER,
        -amount,
        text=f"Umbuchung von Vertragskonto {source}",
        key=out.key + _IN,
    )
    books.settle(target.pk)
    books.save()
    for contract in (source, target):
        record(contract, today, f"{german.euro(amount)} von {source} auf {target} umgebucht. Grund: {reason}")
    return moved


@transaction.atomic
def undo_transfer(moved: Entry, today: date) -> None:
    """Takes back both entries of a transfer, given the one that `transfer` returned."""
    both = list(Entry.objects.filter(key__in=[moved.key, moved.key.removesuffix(_IN)]))
    books = Books([entry.contract_id for entry in both], today)
    books.reverse(both, EntryKind.REVERSAL, "Zurückgenommen")
    for entry in both:
        books.settle(entry.contract_id)
        record(entry.contract, today, f"Zurückgenommen: {entry}.")
    books.save()


@transaction.atomic
def order_refund(contract: Contract, today: date) -> None:
    books = Books([contract.pk], today)
    if not books.credits(contract.pk):
        raise Refusal("Das Konto hat kein Guthaben.")
    books.earmark_for_refund(contract.pk, today + TIME_TO_REFUND)
    books.save()
    record(contract, today, "Auszahlung des Guthabens beauftragt.")
