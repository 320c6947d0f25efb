"""Loading an MSCONS file."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from django.db.models import Count

from zaehlwerk.billing import plausibility
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.imports import reported_values
from zaehlwerk.metering.models import MAX_DIGITS, REPORTED_PLACES, MeterMessage, ReportedValue, ValueState
from zaehlwerk.metering.mscons.obis import Obis
from zaehlwerk.metering.mscons.reader import passed_over, read_messages
from zaehlwerk.metering.mscons.values import Measure, Message

NOTES_SHOWN = 50
LABELS = {
    "type": "Inhalt",
    "meter": "Zählernummer",
    "register": "Zählwerk",
    "obis": "OBIS",
    "date": "Datum",
    "start": "Von",
    "end": "Bis",
    "value": "Wert",
    "quality": "Güte",
    "kind": "Art",
    "corrects": "Korrektur",
    "cancels": "Storniert",
    "location": "Meldepunkt",
    "message": "Nachricht",
    "sender": "Absender",
}


def look_at(data: bytes) -> LoadResult:
    """Returns what a file holds. It needs no database."""
    messages = read_messages(data)
    report = _report(messages)
    report.notes += _defects(messages)
    return report


def load_mscons(data: bytes, today: date) -> LoadResult:
    messages = read_messages(data)
    if defects := _defects(messages):
        raise Refusal(
            "\n".join([*defects, "Es wurde nichts gespeichert. Bitte die Datei beim Absender reklamieren."])
        )
    report = _report(messages)
    reported_values.lock()
    by_digest = {message.digest: message for message in messages if message.number or message.values}
    for digest in list(having(MeterMessage.objects.values_list("digest", flat=True), "digest", by_digest)):
        del by_digest[digest]
    rows = MeterMessage.objects.bulk_create(
        [
            MeterMessage(
                sender=each.sender,
                number=each.number,
                written_at=each.written_at,
                digest=each.digest,
                loaded_on=today,
            )
            for each in by_digest.values()
        ],
        BATCH,
    )
    values = [value for row in rows for value in _values(by_digest[row.digest], row)]
    ids = [value.pk for value in ReportedValue.objects.bulk_create(values, BATCH)]
    if ids:
        # A Storno may have overtaken its message.
        stornos = ReportedValue.objects.waiting().filter(measure=Measure.CANCELLATION)
        doubts = reported_values.settle([*ids, *stornos.values_list("pk", flat=True)], today)
        _tell_outcome(report, min(ids))
        report.notes += plausibility.notes(doubts)
    report.counts[ValueState.KNOWN.label] += len(report.records) - len(ids)
    return report


def _tell_outcome(report: LoadResult, first_id: int) -> None:
    new = ReportedValue.objects.filter(pk__gte=first_id)
    counts = dict(new.order_by().values_list("state").annotate(Count("pk")))
    report.counts.update({state.label: counts.get(state, 0) for state in ValueState})
    report.notes += [f"Zu klären: {each.problem}" for each in new.waiting().order_by("pk")[:NOTES_SHOWN]]


def _values(message: Message, row: MeterMessage) -> Iterator[ReportedValue]:
    if message.cancels:
        day = row.loaded_on
        yield ReportedValue(
            message=row, measure=Measure.CANCELLATION, cancels=message.cancels, start=day, end=day
        )
    for value in message.values:
        yield ReportedValue(message=row, **asdict(value))


def _defects(messages: Sequence[Message]) -> list[str]:
    oversized = [
        f"Nachricht {message.number}: Der Wert {german.number(each.value)} hat mehr als {MAX_DIGITS} Stellen "
        f"vor oder {REPORTED_PLACES} nach dem Komma."
        for message in messages
        for each in message.values
        if abs(each.value) >= 10**MAX_DIGITS or each.value != round(each.value, REPORTED_PLACES)
    ]
    defects = dict.fromkeys(defect for message in messages for defect in message.defects)
    return [*defects, *oversized][:NOTES_SHOWN]


def _report(messages: Sequence[Message]) -> LoadResult:
    report = LoadResult([record for message in messages for record in _records(message)], LABELS)
    if names := passed_over(messages):
        report.notes.append(f"Nicht unterstützt und übergangen: {names}.")
    return report


def _records(message: Message) -> Iterator[dict[str, Any]]:
    origin = {"message": message.number, "sender": message.sender}
    if message.cancels:
        yield {"type": Measure.CANCELLATION, "cancels": message.cancels, **origin}
    for each in message.values:
        if each.measure is Measure.READING:
            code = Obis.parse(each.obis)
            register = code and code.usual_register
            own = {"meter": each.meter or None, "register": register, "date": each.end, "kind": each.kind}
        else:
            own = {"start": each.start, "end": each.end}
        shared = {name: getattr(each, name) for name in ("value", "obis", "quality", "corrects", "location")}
        yield {"type": each.measure, **own, **shared, **origin}
