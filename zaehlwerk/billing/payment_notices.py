"""Telling a customer that a debit or refund will differ from what the last letter said."""

from collections.abc import Collection, Iterable
from datetime import date

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet

from zaehlwerk.billing import announcements
from zaehlwerk.billing.letter_contents import ChangedPayments
from zaehlwerk.billing.models import AnnouncedAmount, AnnouncedKind
from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Upcoming
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.mandates.notice import DebitNotice, payout_accounts

TITLE = "Ihre nächsten Zahlungen ändern sich"
_CREDIT_CHANGED = "Ihr Guthaben hat sich seit unserem letzten Schreiben geändert."


def notify(contract_ids: Collection[int], cause: str, today: date) -> None:
    """Writes to locked contracts what they pay or get now. Their debits wait two weeks for the letter."""
    supplier = Supplier.current()
    contracts = list(Contract.objects.filter(pk__among=contract_ids).with_parties().order_by("pk"))
    upcoming = load_upcoming(contracts, today)
    for contract in contracts:
        mandate = upcoming.mandates.get(contract.pk)
        dues = announcements.list_payments(upcoming.payments_after_notice(contract), today)
        refund = announcements.coming_refund(upcoming.items, contract.pk)
        announcements.remember_installments({contract.pk: dues})
        announcements.remember_refunds({contract.pk: refund}, today)
        letter = ChangedPayments(
            text=f"bitte beachten Sie: {cause} Deshalb gilt jetzt, was hier steht.",
            debit=DebitNotice.of(mandate) if mandate else None,
            plan={"dues": dues},
            refund=refund,
        ).issue(TITLE, contract, today)
        if mandate:
            mandate.announce_with(letter, letters.due_date(contract, supplier, today))


def announced() -> QuerySet[AnnouncedAmount]:
    return AnnouncedAmount.objects.all()


@transaction.atomic
def check_announced(contract_ids: Collection[int], today: date) -> Outcome:
    """Writes anew where a credit that a letter counted on has gone elsewhere, whatever the cause."""
    contracts = list(Contract.objects.lock(contract_ids).with_parties())
    upcoming = load_upcoming(contracts, today)
    rows = grouped(announced().filter(contract__among=contract_ids), lambda row: row.contract_id)
    refunds = Entry.objects.filter(contract__among=contract_ids, kind=EntryKind.REFUND, reversal=None)
    paid_out = grouped(refunds, lambda entry: entry.contract_id)
    outdated, done = set(), []
    for contract in contracts:
        for row in rows[contract.pk]:
            if row.kind == AnnouncedKind.REFUND:
                holds, is_done = _check_refund(row, upcoming, paid_out[contract.pk])
            else:
                holds, is_done = _check_installment(row, upcoming, contract)
            if not holds:
                outdated.add(contract.pk)
            elif is_done:
                done.append(row.pk)
    AnnouncedAmount.objects.filter(pk__among=done).delete()
    if outdated:
        notify(outdated, _CREDIT_CHANGED, today)
    outcome = Outcome()
    outcome.counts["Zahlungen neu angekündigt"] = len(outdated)
    return outcome


def _check_installment(row: AnnouncedAmount, upcoming: Upcoming, contract: Contract) -> tuple[bool, bool]:
    """Returns whether the amount holds, and whether its day is past. Less than announced needs no letter."""
    amount = sum(
        part.amount
        for payment in upcoming.payments(contract)
        for part in payment.parts
        if part.is_installment and part.due_date == row.date
    )
    return amount <= row.amount, row.date < upcoming.today


def _check_refund(row: AnnouncedAmount, upcoming: Upcoming, paid_out: Iterable[Entry]) -> tuple[bool, bool]:
    """Returns whether the amount holds, and whether it has been paid."""
    if any(entry.date >= row.date and entry.amount >= row.amount for entry in paid_out):
        return True, True
    refund = announcements.coming_refund(upcoming.items, row.contract_id)
    return (refund.amount if refund else ZERO) == row.amount, False


@transaction.atomic
def announce_refunds(contract_ids: Collection[int], today: date) -> Outcome:
    """Writes where a refund is about to be paid whose amount no letter names, as after a double payment."""
    contracts, supplier = list(Contract.objects.lock(contract_ids).with_parties()), Supplier.current()
    # Without an account, the letter that asks for one names the amount.
    items, accounts = OpenItems(contract_ids, today), payout_accounts(contract_ids, today)
    rows = announced().filter(contract__among=contract_ids, kind=AnnouncedKind.REFUND)
    named = dict(rows.values_list("contract", "amount"))
    refunds, notices = {}, []
    for contract in contracts:
        refund = announcements.coming_refund(items, contract.pk)
        if refund and contract.pk in accounts and named.get(contract.pk) != refund.amount:
            refunds[contract.pk] = refund
            text = (
                f"auf Ihrem Vertragskonto steht ein Guthaben von {german.euro(refund.amount)}. "
                f"Wir überweisen es bis zum {german.day(refund.day)} auf das Konto mit der IBAN-Endung "
                f"{accounts[contract.pk].iban_ending}."
            )
            notices.append(Message(text=text).write("Ihr Guthaben", contract, supplier, today))
    insert_rows(notices)
    announcements.remember_refunds(refunds, today)
    outcome = Outcome()
    outcome.counts["Auszahlungen angekündigt"] = len(notices)
    return outcome


def old_debts_under_mandate(today: date) -> QuerySet[Entry]:
    """Selects the debts that were overdue at the takeover, and that no letter has listed as a debit."""
    mandates = Mandate.objects.usable_on(today).filter(contract=OuterRef("contract"))
    unannounced = mandates.exclude(notice__date__gte=OuterRef("date"))
    overdue = Entry.objects.unsettled().filter(is_taken_over=True, open__gt=0, due_date__lt=F("date"))
    return overdue.filter(Exists(unannounced))


@transaction.atomic
def announce_old_debts(contract_ids: Collection[int], today: date) -> Outcome:
    contracts, outcome = list(Contract.objects.lock(contract_ids).with_parties()), Outcome()
    upcoming = load_upcoming(contracts, today)
    ids = [each.pk for each in contracts if upcoming.must_announce_old_debt(each)]
    notify(ids, "Auf Ihrem Vertragskonto ist aus früherer Zeit noch etwas offen, das wir abbuchen.", today)
    outcome.counts["Zahlungen neu angekündigt"] = len(ids)
    return outcome
