from datetime import date, datetime

from django.core.files.base import ContentFile
from django.db import connection, transaction

from zaehlwerk.accounting import datev, opening
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY, Period, months_from
from zaehlwerk.ledger.models import ClosedMonth, Entry
from zaehlwerk.payments.models import BankLine, LineState


def next_month() -> date | None:
    """Months are closed in order, beginning with that of the first entry or opening balance."""
    if ClosedMonth.objects.exists():
        return ClosedMonth.first_open_day()
    first_entry = Entry.objects.order_by("booked_on").values_list("booked_on", flat=True).first()
    return min((day.replace(day=1) for day in (first_entry, opening.first_day()) if day), default=None)


def unbilled(month: Period) -> ContractQuerySet:
    """Returns the contracts with a period that has ended by the month's last day and has no bill yet."""
    return Contract.objects.period_over_before(month.end + DAY)


def warnings(month: Period) -> list[str]:
    """Says what belongs in the month, but would be taxed too late if the month is closed without it."""
    found, last_day = [], german.day(month.end)
    if contracts := unbilled(month).count():
        found.append(
            f"Bei {german.count(contracts, 'Vertrag', 'Verträgen')} ist ein Zeitraum, der bis zum {last_day} "
            "geendet hat, noch nicht abgerechnet. Nach dem Abschluss zählt seine Umsatzsteuer erst zum "
            "nächsten offenen Monat, obwohl sie mit dem Ende des Zeitraums entsteht."
        )
    if lines := BankLine.objects.filter(state=LineState.OPEN, total__gt=0, date__lte=month.end).count():
        found.append(
            f"{german.count(lines, 'Zahlungseingang', 'Zahlungseingänge')} bis zum {last_day} "
            f"{'ist' if lines == 1 else 'sind'} unter „Bankumsätze“ noch zu klären. Was erst nach dem "
            "Abschluss zugeordnet wird, zählt zum nächsten offenen Monat."
        )
    return found


@transaction.atomic
def close_month(first_day: date, now: datetime) -> ClosedMonth:
    """Writes the month's Buchungsstapel. Whatever is posted for it later goes into the next open month."""
    _wait_for_postings()
    month, due = months_from(first_day, 1), next_month()
    if first_day != due:
        raise Refusal(
            f"Als Nächstes ist {german.month(due)} abzuschließen." if due else "Es gibt noch keine Buchung."
        )
    if month.end >= now.date():
        raise Refusal(f"Der {german.month(first_day)} ist noch nicht vorbei.")
    closed = ClosedMonth(month=first_day)
    batch = datev.write(Journal(month), now)
    opening.note_as_booked(month)
    closed.file.save(f"datev/EXTF_Buchungsstapel_{first_day:%Y_%m}.csv", ContentFile(batch))
    return closed


def _wait_for_postings() -> None:
    """Lets running postings commit first, and makes new ones wait until the month is closed.

    Each posting reads the closed months to find its day, and so holds a share of this lock until it commits.
    SQLite has only one writer anyway.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f'LOCK TABLE "{ClosedMonth._meta.db_table}" IN ACCESS EXCLUSIVE MODE')
