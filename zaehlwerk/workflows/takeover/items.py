"""Posts the old system's open items, credits and securities, and replaces them."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from uuid import uuid4

from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.dunning import old_cases
from zaehlwerk.dunning.models import Security
from zaehlwerk.ledger import arrangements, taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind, ObjectionKind
from zaehlwerk.ledger.models import Entry, Objection
from zaehlwerk.takeovers.models import OldItem, OldKind
from zaehlwerk.takeovers.models.accounts import DEBTS
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.rates import RateTable
from zaehlwerk.workflows.takeover import discarding

HIGHEST_VAT_RATE = 25
ALREADY_BILLED = "Den Zeitraum dieses Abschlags hat Zählwerk schon abgerechnet. Bitte zuerst stornieren."
_ENTRY_KINDS = {
    OldKind.INVOICE: EntryKind.INVOICE,
    OldKind.INSTALLMENT: EntryKind.INSTALLMENT,
    OldKind.FEE: EntryKind.FEE,
    OldKind.INTEREST: EntryKind.INTEREST,
    OldKind.CREDIT: EntryKind.OPENING_CREDIT,
    OldKind.SECURITY: EntryKind.DEPOSIT,
}


def faults(item: OldItem, today: date) -> Iterator[tuple[str, str]]:
    """Yields each field of the item that cannot be right, with the remedy."""
    if item.amount < 0:
        yield "amount", "Der Betrag ist nie negativ. Was dem Kunden zusteht, hat die Art „Guthaben“."
    elif not 0 <= item.disputed <= item.amount:
        yield "disputed", f"Bestritten sein können höchstens die offenen {german.euro(item.amount)}."
    if item.kind not in DEBTS:
        for name in ("disputed", "reminded_on"):
            if getattr(item, name):
                yield name, "Das gibt es nur bei einer Forderung. Bitte leeren oder die Art prüfen."
    elif item.reminded_on and item.reminded_on <= item.due_date:
        yield "reminded_on", f"Eine Mahnung zählt erst nach der Fälligkeit am {german.day(item.due_date)}."
    for name in ("issued_on", "reminded_on"):
        if (getattr(item, name) or today) > today:
            yield name, f"Das liegt nach der Übernahme am {german.day(today)}."
    if not 0 <= (item.vat_rate or 0) <= HIGHEST_VAT_RATE:
        yield "vat_rate", "Bitte den Satz in Prozent angeben, zum Beispiel 19."
    if item.kind == OldKind.INSTALLMENT:
        contract = item.contract
        if item.due_date < contract.supply_start:
            yield "due_date", f"Das liegt vor dem Lieferbeginn am {german.day(contract.supply_start)}."
        elif is_billed_by_us(item):
            yield "due_date", ALREADY_BILLED


def is_billed_by_us(item: OldItem) -> bool:
    """Tells whether the item is an Abschlag of a period that one of our bills has settled."""
    contract, first_day = item.contract, item.contract.takeover.unbilled_from
    if item.kind != OldKind.INSTALLMENT or contract.unbilled_from == first_day:
        return False
    return first_day <= item.due_date and (contract.is_finished or item.due_date < contract.unbilled_from)


def replace(old: Sequence[OldItem], new: Sequence[OldItem], in_use: Collection[int], today: date) -> None:
    """Takes stored items out and posts unsaved ones. Load each new item's contract with its Verbrauchsstelle.

    On the contracts `in_use` an item is reversed, so that payments on it count again. On others it vanishes.
    """
    contract_ids = {item.contract_id for item in (*old, *new)}
    unused = contract_ids - set(in_use)
    rates_before = arrangements.remaining({item.contract_id for item in old})
    posted = Entry.objects.filter(_posted_for(old))
    agreed = {
        (pk, reference): each
        for pk, reference, each in posted.values_list("contract", "reference", "arrangement")
    }
    discarding.discard_proposals(unused)
    discarding.discard_cases(unused)
    discarding.discard_entries(posted.filter(contract__among=unused))
    books = Books(contract_ids, today)
    _reverse(books, list(posted.filter(reversal=None)))
    OldItem.objects.filter(pk__among=[item.pk for item in old]).delete()
    rates = load_rates()
    for item in new:
        if item.amount:
            item.entry = _post(books, item, rates)
            item.entry.arrangement_id = agreed.get((item.contract_id, item.reference))
    _drop_own_installments(books, new)
    books.save()
    insert_rows(new)
    _add_objections_and_securities(new, today)
    # Loaded anew, so that the objections count.
    books = Books(contract_ids, today)
    for pk in contract_ids:
        books.settle(pk)
    books.save()
    arrangements.refit(rates_before)
    old_cases.open_cases(contract_ids, today)


def _posted_for(items: Sequence[OldItem]) -> Q:
    """Selects the items' entries, and with a security the credit that paid it."""
    ids = [item.entry_id for item in items if item.entry_id]
    securities = [item.entry_id for item in items if item.entry_id and item.kind == OldKind.SECURITY]
    keys = Entry.objects.filter(pk__among=securities).values_list("key", flat=True)
    return Q(pk__among=ids) | Q(key__in=[_key_of_payment(key) for key in keys])


def _key_of_payment(key: str) -> str:
    return f"{key}:paid"


def _reverse(books: Books, entries: list[Entry]) -> None:
    books.reverse(entries, EntryKind.REVERSAL, "Berichtigt", is_taken_over=True)
    Objection.objects.filter(entry__in=entries, ended_on=None).update(ended_on=books.today)
    Security.objects.filter(entry__in=entries).delete()


def _post(books: Books, item: OldItem, rates: RateTable) -> Entry:
    kind, key = _ENTRY_KINDS[OldKind(item.kind)], f"takeover:{uuid4().hex}"
    details = {"reference": item.reference, "due_date": item.due_date, "is_taken_over": True}
    if item.kind == OldKind.CREDIT:
        return books.post(item.contract_id, kind, -item.amount, key=key, text=_label(item), **details)
    rate = _vat_rate(item, rates)
    # A write-off takes the VAT back by these parts (§ 17 UStG).
    parts = [] if item.kind in (OldKind.INSTALLMENT, OldKind.SECURITY) else [taxes.within(item.amount, rate)]
    entry = books.post(
        item.contract_id,
        kind,
        item.amount,
        key=key,
        text=_label(item),
        vat_rate=rate,
        taxes=taxes.stored(parts),
        **details,
    )
    if item.kind == OldKind.SECURITY:
        paid = books.post(
            item.contract_id,
            EntryKind.OPENING_CREDIT,
            -item.amount,
            key=_key_of_payment(key),
            text="Sicherheit geleistet",
            **details,
        )
        books.offset(entry, paid)
    return entry


def _label(item: OldItem) -> str:
    text = item.text or item.get_kind_display()
    return text if item.reference in text else f"{text} {item.reference}"


def _vat_rate(item: OldItem, rates: RateTable) -> Decimal:
    if item.vat_rate is not None:
        return item.vat_rate
    if item.kind not in (OldKind.INVOICE, OldKind.INSTALLMENT):
        return ZERO
    return rates.vat(Commodity(item.contract.supply_point.commodity), item.issued_on or item.due_date)


def _drop_own_installments(books: Books, items: Sequence[OldItem]) -> None:
    """Reverses what a night has raised for a month whose Abschlag the old system had demanded already."""
    months = {
        (item.contract_id, item.due_date.replace(day=1))
        for item in items
        if item.kind == OldKind.INSTALLMENT and item.amount
    }
    own = Entry.objects.filter(
        contract__among={pk for pk, _ in months},
        kind=EntryKind.INSTALLMENT,
        is_taken_over=False,
        reversal=None,
        collecting=False,
    ).exclude(due_date__lte=F("contract__billed_until"))
    doubled = [entry for entry in own if (entry.contract_id, entry.due_date.replace(day=1)) in months]
    books.reverse(doubled, EntryKind.REVERSAL, "Entfällt")


def _add_objections_and_securities(items: Sequence[OldItem], today: date) -> None:
    posted = [(item, item.entry) for item in items if item.entry]
    Objection.objects.bulk_create(
        Objection(entry=entry, kind=ObjectionKind.DISPUTE, total=item.disputed, raised_on=today)
        for item, entry in posted
        if item.disputed
    )
    Security.objects.bulk_create(
        Security(contract_id=item.contract_id, entry=entry)
        for item, entry in posted
        if item.kind == OldKind.SECURITY
    )
