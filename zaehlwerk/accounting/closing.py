from datetime import date, datetime

from django.core.files.base import ContentFile
from django.db import transaction

from zaehlwerk.accounting import datev
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import months_from
from zaehlwerk.ledger.models import ClosedMonth, Entry


def next_month() -> date | None:
    """Months are closed in order, beginning with that of the first entry."""
    if ClosedMonth.objects.exists():
        return ClosedMonth.first_open_day()
    first = Entry.objects.order_by("booked_on").first()
    return first.booked_on.replace(day=1) if first else None


@transaction.atomic
def close_month(first_day: date, now: datetime) -> ClosedMonth:
    """Writes the month's Buchungsstapel. Whatever is posted for it later goes into the next open month."""
    Supplier.objects.select_for_update(no_key=True).get()
    month, due = months_from(first_day, 1), next_month()
    if first_day != due:
        raise Refusal(
            f"Als Nächstes ist {german.month(due)} abzuschließen." if due else "Es gibt noch keine Buchung."
        )
    if month.end >= now.date():
        raise Refusal(f"Der {german.month(first_day)} ist noch nicht vorbei.")
    closed = ClosedMonth(month=first_day)
    closed.file.save(
        f"datev/EXTF_Buchungsstapel_{first_day:%Y_%m}.csv", ContentFile(datev.write(Journal(month), now))
    )
    return closed
