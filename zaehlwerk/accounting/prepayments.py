"""Money paid ahead is taxed on receipt (§ 13(1) Nr. 1a UStG), although no Abschlag has been raised for it.

It is the part of a payment that has cleared nothing yet. Once it clears an Abschlag, `advances` counts it.
"""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, OuterRef, QuerySet

from zaehlwerk.billing.models import Bill
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, sum_by
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import BillKind, Commodity
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.kinds import PAYMENTS, EntryKind
from zaehlwerk.ledger.models import Clearing, Entry
from zaehlwerk.tariffs.catalog import load_rates

_MONEY_RECEIVED = (*PAYMENTS, EntryKind.TRANSFER)


def paid_ahead(day: date) -> Iterator[taxes.Part]:
    """Yields what was unused of each payment at the end of the day, at the VAT rate of its receipt."""
    rates = load_rates()
    for ids in batched(_possibly_unused(day), BATCH):
        clearings = Clearing.objects.filter(credit__in=ids, date__lte=day)
        used = sum_by(clearings.values_list("credit", "total"))
        payments = Entry.objects.filter(~Exists(_final_bills(day)), pk__in=ids)
        for pk, total, received_on, commodity in payments.values_list(
            "pk", "total", "date", "contract__supply_point__commodity"
        ):
            if (unused := -total - used.get(pk, ZERO)) > 0:
                yield taxes.within(unused, rates.vat(Commodity(commodity), received_on))


def _possibly_unused(day: date) -> set[int]:
    """Returns the payments received by this day that are still open, or were cleared after it."""
    still_open = Entry.objects.unsettled().filter(kind__in=_MONEY_RECEIVED, open__lt=0, booked_on__lte=day)
    cleared_later = Clearing.objects.filter(
        credit__kind__in=_MONEY_RECEIVED, credit__booked_on__lte=day, date__gt=day
    )
    return {*still_open.values_list("pk", flat=True), *cleared_later.values_list("credit", flat=True)}


def _final_bills(day: date) -> QuerySet[Bill]:
    """Selects the contract's Schlussrechnung, after which no supply is left to pay ahead for."""
    bills = Bill.objects.filter(contract=OuterRef("contract"), kind=BillKind.FINAL, entry__booked_on__lte=day)
    return bills.exclude(entry__reversal__booked_on__lte=day)
