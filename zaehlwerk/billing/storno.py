"""Cancelling bills, and billing their periods again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from zaehlwerk.billing.calculation.bill import calculate
from zaehlwerk.billing.calculation.quantity import ReadingAwaited
from zaehlwerk.billing.letter_contents import Cancellation
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import Bill
from zaehlwerk.billing.posting import Draft, Poster, Redo
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import BonusClaim, Contract
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import BillKind, BonusKind, Reason
from zaehlwerk.documents import letters
from zaehlwerk.documents.einvoice.parties import buyer_of
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import ANCILLARY, EntryKind
from zaehlwerk.ledger.models import Entry, Objection

_AMOUNTS = ("net", "vat", "gross", "demanded", "paid")
_REPEATED = ("lines", "taxes", "net", "vat", "gross", "paid", "paid_taxes")
Chains = Mapping[Contract, Sequence[Bill]]
"""For each locked contract, a bill and all that followed it."""


def cancel(chains: Chains, reasons: Mapping[int, str], today: date, *, billed_again: bool) -> None:
    supplier, books = Supplier.current(), Books([contract.pk for contract in chains], today)
    bills = [bill for chain in chains.values() for bill in chain]
    written_off = Entry.objects.filter(kind=EntryKind.WRITE_OFF, reversal=None, contract__in=chains).exclude(
        concedes__kind__in=ANCILLARY
    )
    first_days = {contract.pk: chain[0].start for contract, chain in chains.items()}
    stale = [each for each in written_off.select_related("concedes") if _belongs(each, first_days, bills)]
    books.reverse(stale, EntryKind.REVERSAL, "Mit dem Storno zurückgenommen")
    numbers, stornos = iter(draw_numbers(Bill.NUMBER_LETTER, today.year, len(bills))), []
    for contract, chain in chains.items():
        for bill in chain:
            reason = reasons[contract.pk]
            stornos.append(
                _storno(bill, next(numbers), contract, supplier, books, reason, billed_again=billed_again)
            )
        contract.billed_until = chain[0].start - DAY if chain[0].start > contract.supply_start else None
        contract.next_cutoff = _cutoff_before(chain[0], contract)
        credited = BonusClaim.objects.filter(contract=contract, granted_for__gte=chain[0].start)
        credited.filter(kind__in=[BonusKind.NEW_CUSTOMER, BonusKind.LOYALTY]).update(granted_for=None)
        if not billed_again:
            books.settle(contract.pk)
    insert_rows([storno.document for storno in stornos])
    books.save()
    Bill.objects.filter(pk__in=[bill.pk for bill in bills]).update(is_valid=False)
    insert_rows(stornos)
    Objection.objects.filter(entry__bill__in=bills, ended_on=None).update(ended_on=today)
    update_rows(list(chains), "billed_until", "next_cutoff")


def _cutoff_before(bill: Bill, contract: Contract) -> date:
    """Returns the Stichtag that the contract had before this bill.

    A Schlussrechnung cut its period short, and the end of supply may yet be taken back.
    """
    if bill.kind != BillKind.FINAL:
        return bill.end
    regular = cycle.following_cutoff(bill.start - DAY, contract.interval_months)
    if contract.tariff.calendar_year:
        regular = min(regular, date(bill.start.year, 12, 31))
    return max(bill.end, regular)


def _belongs(write_off: Entry, first_days: Mapping[int, date], bills: Sequence[Bill]) -> bool:
    debt = write_off.concedes
    assert debt
    if debt.kind == EntryKind.INSTALLMENT:
        return debt.due_date >= first_days[debt.contract_id]
    return any(bill.entry_id == debt.pk for bill in bills)


def _storno(
    bill: Bill,
    number: str,
    contract: Contract,
    supplier: Supplier,
    books: Books,
    reason: str,
    *,
    billed_again: bool,
) -> Bill:
    """Posts a bill's Storno with its letter, and returns it unsaved.

    What was paid on the bill, or drawn from its credit, stays cleared and goes over to the Storno.
    """
    old, today, buyer = books.own(bill.entry), books.today, buyer_of(contract)
    content = Cancellation(
        number=number,
        cancelled={
            "title": f"{bill.get_kind_display()} {bill.number}",
            "number": bill.number,
            "date": bill.date,
            "period": bill.period,
        },
        buyer=buyer,
        period=bill.period if buyer else None,
        bill=_repeated_figures(bill) if buyer else None,
        kwh=bill.kwh,
        taxes=[{"rate": rate, "net": -net, "vat": -vat} for rate, net, vat in taxes.parts(old.taxes)],
        gross=-bill.gross,
        collecting=old.collecting,
        reason=reason,
        billed_again=billed_again,
    )
    letter = content.write(f"Storno {number}", contract, supplier, today)
    entry = books.post(
        contract.pk,
        EntryKind.CANCELLATION,
        -old.total,
        text=f"Aus der stornierten Rechnung {bill.number}",
        reference=number,
        reverses=old,
        # The same month as the bill that replaces it, so that only their difference is taxed there.
        booked_on=bill.end,
        taxes=taxes.negated(old.taxes),
        notice=letter,
        due_date=letters.due_date(contract, supplier, today),
        payable_on=None,
    )
    # A debit under way cannot be stopped, so it counts like a payment.
    if not old.collecting:
        books.offset(old, entry)
    return Bill(
        number=number,
        contract=contract,
        kind=BillKind.CANCELLATION,
        is_valid=False,
        date=today,
        start=bill.start,
        end=bill.end,
        kwh=-bill.kwh,
        annual_kwh=bill.annual_kwh,
        estimated=bill.estimated,
        carry={},
        document=letter,
        entry=entry,
        **{name: -getattr(bill, name) for name in _AMOUNTS},
    )


def _repeated_figures(bill: Bill) -> dict[str, Any]:
    """Returns what a business's Storno repeats of the bill, since an e-invoice does so line by line."""
    figures = bill.document.content["bill"]
    return {name: figures[name] for name in _REPEATED}


def bill_again(chains: Chains, today: date) -> dict[Contract, list[Bill]]:
    """Bills the periods of cancelled chains anew, the oldest of all contracts first."""
    supplier, issued = Supplier.current(), {contract: list[Bill]() for contract in chains}
    stornos = Entry.objects.filter(reverses__bill__in=[bill for chain in chains.values() for bill in chain])
    by_cancelled = {entry.reverses_id: entry for entry in stornos}
    for index in range(max(map(len, chains.values()), default=0)):
        turn = {contract: chain for contract, chain in chains.items() if index < len(chain)}
        for contract, chain in turn.items():
            contract.next_cutoff = chain[index].end
        loader, drafts = Loader(list(turn), supplier, today), []
        for contract, chain in turn.items():
            old = chain[index]
            facts = replace(loader.facts(contract), kind=BillKind(old.kind))
            try:
                calculation = calculate(facts)
            except ReadingAwaited:
                raise Obstacle(
                    Reason.MISSING_READING, f"Zum Ende der Zeit vom {old.period} fehlt ein Zählerstand."
                ) from None
            drafts.append(
                Draft(contract, facts, calculation, Redo(old, by_cancelled[old.entry_id], old is chain[-1]))
            )
        for bill in Poster(drafts, loader).post():
            issued[bill.contract].append(bill)
    return issued
