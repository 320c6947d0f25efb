"""Checks the books against themselves. Each check yields its findings."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db.models import Exists, F, FilteredRelation, Max, OuterRef, Q, Subquery
from django.db.models.functions import Abs, Coalesce, Round
from django.utils import timezone

from zaehlwerk.billing import corrections, estimates, reading_watch
from zaehlwerk.billing.models import Bill, CorrectionItem
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.models import NumberRange
from zaehlwerk.core.numbering import format_number
from zaehlwerk.core.period import DAY
from zaehlwerk.core.rounding import ZERO, vat_on
from zaehlwerk.core.vocabulary import BillKind
from zaehlwerk.documents.archive import DamagedFileError, read_archived
from zaehlwerk.documents.models import Document, FiledDocument
from zaehlwerk.ledger import fees, manual_postings
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Clearing, Entry
from zaehlwerk.metering.models import Reading
from zaehlwerk.payments.bank.comparison import is_telling
from zaehlwerk.payments.bank.matching import BOOKING_DELAY
from zaehlwerk.payments.models import Assignment, BankLine, Batch, Collected, Instruction, LineState, Progress
from zaehlwerk.takeovers.models import OldBill, OldItem

PAGE = 1000


def balances() -> Iterator[str]:
    sums = Entry.objects.values("contract__number").annotate(
        balance=euro_sum("total"), still_open=euro_sum("open")
    )
    for row in sums.exclude(balance=F("still_open")):
        yield (
            f"Konto {row['contract__number']}: Der Saldo ist {german.euro(row['balance'])}, "
            f"die offenen Posten ergeben {german.euro(row['still_open'])}."
        )


def clearings() -> Iterator[str]:
    def cleared(side: str) -> Any:
        rows = Clearing.objects.filter(**{side: OuterRef("pk")}).values(side).annotate(sum=euro_sum("total"))
        return Coalesce(Subquery(rows.values("sum")), ZERO)

    entries = Entry.objects.annotate(
        left=Round(F("total") - cleared("debt") + cleared("credit") - F("open"), 2)
    )
    for entry in entries.exclude(left=0).select_related("contract"):
        yield f"Konto {entry.contract}: Der offene Betrag von „{entry}“ passt nicht zu den Ausgleichen."
    askew = ~Q(debt__contract=F("credit__contract")) | Q(debt__total__lte=0) | Q(credit__total__gte=0)
    for clearing in Clearing.objects.filter(askew).select_related("debt__contract"):
        yield f"Konto {clearing.debt.contract}: Der Ausgleich über {clearing} verbindet unpassende Buchungen."


def numbers() -> Iterator[str]:
    numbered = (
        EntryKind.FEE,
        EntryKind.CHARGE,
        EntryKind.BONUS,
        EntryKind.CREDIT_NOTE,
        EntryKind.GOODWILL,
        EntryKind.CASH,
    )
    others = Entry.objects.filter(kind__in=numbered, is_taken_over=False).exclude(reference="")
    issued = {
        *Bill.objects.values_list("number", flat=True).iterator(PAGE),
        *others.values_list("reference", flat=True),
    }
    letters = Bill.NUMBER_LETTER + fees.NUMBER_LETTER + manual_postings.RECEIPT_LETTER
    for each in NumberRange.objects.filter(prefix__regex=f"^[{letters}]"):
        for serial in range(1, each.last + 1):
            if (number := format_number(each.prefix, serial)) in issued:
                issued.remove(number)
            else:
                yield f"Die Belegnummer {number} fehlt."
    yield from (f"Die Belegnummer {number} stammt aus keinem Nummernkreis." for number in sorted(issued))


def periods() -> Iterator[str]:
    contracts = Contract.objects.annotate(valid=FilteredRelation("bills", condition=Q(bills__is_valid=True)))
    rows = contracts.order_by("pk", "valid__start").values_list(
        "number",
        Coalesce("takeover__unbilled_from", "supply_start"),
        "billed_until",
        "valid__start",
        "valid__end",
    )
    for (account, first_day, billed_until), bills in groupby(rows.iterator(PAGE), key=lambda row: row[:3]):
        expected: date = first_day
        for *_, start, end in bills:
            if start and start != expected:
                kind = "eine Lücke" if start > expected else "eine Überschneidung"
                yield f"Konto {account}: Die Rechnungen haben vor dem {german.day(start)} {kind}."
            expected = end + DAY if end else expected
        if expected != (billed_until + DAY if billed_until else first_day):
            yield f"Konto {account}: „Abgerechnet bis“ passt nicht zur letzten Rechnung."


def bills() -> Iterator[str]:
    stornos = Bill.objects.filter(kind=BillKind.CANCELLATION)
    cancelled = Q(entry__reverses__bill__is_valid=False, gross=-F("entry__reverses__bill__gross"))
    askew = Bill.objects.filter(is_valid=False, entry__reversal=None, entry__reverses=None)
    for bill in (*stornos.exclude(cancelled), *askew):
        yield f"Rechnung {bill}: Storno und stornierte Rechnung passen nicht zusammen."
    rows: Any = Bill.objects.exclude(kind=BillKind.CANCELLATION).values_list(
        "number", "net", "vat", "gross", "demanded", "entry__total", "document__content__bill__lines"
    )
    for number, net, vat, gross, demanded, posted, lines in rows.iterator(PAGE):
        by_rate: dict[Decimal, Decimal] = {}
        for line in lines or ():
            rate = Decimal(line["vat_rate"])
            by_rate[rate] = by_rate.get(rate, ZERO) + Decimal(line["net"])
        taxes = sum(vat_on(amount, rate) for rate, amount in by_rate.items())
        if (sum(by_rate.values()), taxes, net + vat) != (net, vat, gross):
            yield f"Rechnung {number}: Die Summen passen nicht zu den Positionen."
        if posted != gross - demanded:
            yield (
                f"Rechnung {number}: "
                f"Gebucht sind {german.euro(posted)} statt {german.euro(gross - demanded)}."
            )
    for entry in Entry.objects.filter(kind=EntryKind.INVOICE, bill=None, is_taken_over=False).select_related(
        "contract"
    ):
        yield f"Konto {entry.contract}: Zur Buchung „{entry}“ gibt es keine Rechnung."


def bank() -> Iterator[str]:
    posted = Assignment.objects.filter(line=OuterRef("pk"), entry__reversal=None).values("line")
    undoes_our_order = Q(is_reversal=True, state=LineState.SEPA)
    lines = BankLine.objects.filter(~undoes_our_order, is_return=False).annotate(
        posted=Coalesce(Subquery(posted.annotate(sum=euro_sum("entry__total")).values("sum")), ZERO)
    )
    assigned = Q(state=LineState.ASSIGNED)
    for line in lines.filter(assigned & ~Q(posted=-F("total")) | ~assigned & ~Q(posted=0)):
        yield f"Der Bankumsatz über {line} passt nicht zu seinen Buchungen."
    under_way = Exists(Collected.objects.filter(entry=OuterRef("pk"), under_way=True))
    for entry in Entry.objects.alias(under_way=under_way).exclude(collecting=F("under_way")):
        yield f"Konto {entry.contract}: „{entry}“ passt nicht zu den laufenden Lastschriften."
    for batch in Batch.objects.annotate(sum=euro_sum("instructions__total")).exclude(sum=F("total")):
        yield f"Die Summe der Datei „{batch}“ passt nicht zu ihren Aufträgen."


def repeated_bookings() -> Iterator[str]:
    """Finds payments that are credited twice although the bank gave both the same reference."""
    single = BankLine.objects.filter(state=LineState.ASSIGNED, batch_total=None).order_by("total", "date")
    for _, same in groupby(single.iterator(PAGE), key=lambda line: (line.total, line.date)):
        seen: set[tuple[str, str]] = set()
        for line in same:
            keys = {(reference, line.purpose) for reference in line.seen_in.values() if is_telling(reference)}
            if keys & seen:
                yield f"Der Bankumsatz über {line} ist mit derselben Referenz der Bank zweimal gebucht."
            seen |= keys


def rejected_orders() -> Iterator[str]:
    """Finds rejected orders that the bank has booked all the same, and has not taken back in time."""
    last_statement = BankLine.objects.aggregate(day=Max("date"))["day"]
    if last_statement is None:
        return
    booked = Instruction.objects.filter(
        progress=Progress.REJECTED, booked_on__lt=last_statement - BOOKING_DELAY
    )
    for order in booked.select_related("contract"):
        yield f"Konto {order.contract}: {order} ist abgewiesen und gebucht, aber nicht zurückgekommen."


def disproved_estimates() -> Iterator[str]:
    """Finds a latest bill that a reading has disproved and for which nobody has proposed a correction."""
    today = timezone.localdate()
    if reading_watch.news(today):
        # The next run has yet to look at the newest readings.
        return
    later = Reading.objects.filter(
        register__meter__supply_point=OuterRef("contract__supply_point"), date__gte=OuterRef("end")
    )
    latest = Bill.objects.filter(
        ~Exists(
            CorrectionItem.objects.filter(
                contract=OuterRef("contract"), correction__proposed_on__gte=OuterRef("date")
            )
        ),
        is_valid=True,
        estimated=True,
        end=F("contract__billed_until"),
        end__gte=corrections.earliest_day(today),
    ).annotate(read_on=Subquery(later.order_by("-date").values("date")[:1]))
    rows = latest.filter(read_on__gt=F("date")).values_list("pk", "read_on")
    for chunk in batched(rows.iterator(PAGE), PAGE):
        for bill in Bill.objects.filter(pk__in=estimates.disproved(dict(chunk), today)):
            yield f"Rechnung {bill}: Ein späterer Zählerstand widerlegt die Schätzung. Bitte stornieren."


def old_items() -> Iterator[str]:
    posted = Q(amount=Abs("entry__total"), entry__is_taken_over=True)
    for item in OldItem.objects.in_force().exclude(posted).select_related("contract"):
        yield f"Konto {item.contract}: „{item}“ aus dem Altsystem ist nicht so gebucht."


def archive() -> Iterator[str]:
    for model in (Document, FiledDocument, OldBill):
        for document in model.objects.exclude(file="").only("file", "sha256").iterator(PAGE):
            try:
                read_archived(document)
            except DamagedFileError as error:
                yield str(error)


CHECKS: dict[str, Callable[[], Iterator[str]]] = {
    "Salden": balances,
    "Ausgleiche": clearings,
    "Belegnummern": numbers,
    "Zeiträume": periods,
    "Rechnungssummen": bills,
    "Bank": bank,
    "Doppelte Umsätze": repeated_bookings,
    "Abgewiesene Aufträge": rejected_orders,
    "Schätzungen": disproved_estimates,
    "Übernahme": old_items,
    "Archiv": archive,
}


def findings() -> list[str]:
    return [finding for check in CHECKS.values() for finding in check()]
