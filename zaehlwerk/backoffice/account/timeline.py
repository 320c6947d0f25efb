"""Everything that has happened on an account, newest first."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.urls import reverse

from zaehlwerk.contracts.models import Event, Note
from zaehlwerk.core import german
from zaehlwerk.documents.models import Document, FiledDocument
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import Reading


@dataclass(frozen=True, slots=True)
class Moment:
    date: date
    kind: str
    text: str
    url: str = ""
    aside: str = ""


Record = Note | Event | Document | FiledDocument | Entry | Reading


def timeline(records: Iterable[Record]) -> list[Moment]:
    """Returns the records newest first. Within a day, records keep the order in which they are given."""
    return sorted(map(_moment, records), key=lambda moment: moment.date, reverse=True)


def _moment(record: Record) -> Moment:
    match record:
        case Note() | Event():
            return Moment(
                record.date, str(record._meta.verbose_name), record.text, aside=str(record.user or "")
            )
        case Document():
            url = reverse("backoffice:document", args=[record.pk])
            return Moment(record.date, "Schreiben", record.title, url, record.get_channel_display())
        case FiledDocument():
            url = reverse("backoffice:filed", args=[record.pk])
            return Moment(record.date, "Eingang", record.title, url, str(record.user or ""))
        case Entry():
            url = reverse("admin:ledger_entry_change", args=[record.pk])
            return Moment(record.date, "Buchung", record.label, url, german.euro(record.total))
        case Reading():
            url = reverse("admin:metering_reading_change", args=[record.pk])
            return Moment(record.date, "Zählerstand", str(record.register), url, german.number(record.value))
