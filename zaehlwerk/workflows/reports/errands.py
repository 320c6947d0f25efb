"""A clerk's work that is too long for a request: large files and large SEPA batches."""

from datetime import date

from django.core.files.storage import default_storage

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables import resource
from zaehlwerk.payments.models import Direction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.workflows.loading.kinds import KINDS, load
from zaehlwerk.workflows.models import Report
from zaehlwerk.workflows.reports.tables import Pace, Table

PREVIEW_ROWS = 50
STALE_PREVIEW = "Diese Vorschau gilt nicht mehr. Bitte die Datei erneut wählen."


def first_records(loaded: resource.Report) -> Table:
    rows = [
        {key: german.shown(record.get(key)) for key in loaded.labels}
        for record in loaded.records[:PREVIEW_ROWS]
    ]
    filled = [key for key in loaded.labels if any(row[key] for row in rows)]
    return Table(
        f"{len(rows)} von {german.number(len(loaded.records))} Datensätzen",
        [(loaded.labels[key], "text") for key in filled],
        [[row[key] for key in filled] for row in rows],
    )


def load_upload(kind: str, name: str, today: date) -> str:
    if not default_storage.exists(name):
        raise Refusal(STALE_PREVIEW)
    with default_storage.open(name) as file:
        loaded = load(kind, file, today)
    default_storage.delete(name)
    return f"{KINDS[kind].label}: {loaded.summary()}."


def release_proposals(direction: Direction, proposed_for: date, today: date) -> str:
    batch = batches.release(direction, proposed_for, today)
    orders = german.count(batch.count, "Auftrag", "Aufträge")
    is_held = proposed().filter(direction=direction, date=proposed_for).exists()
    rest = " Der Rest wartet auf eine zweite Person." * is_held
    return f"Freigegeben: {batch}, {orders} über {german.euro(batch.total.amount)}.{rest}"


def preview(report: Report, today: date, pace: Pace) -> list[Table]:
    kind, name, _token = report.arguments
    with default_storage.open(name) as file:
        loaded = load(kind, file, today, dry_run=True)
    return [
        _result(f"{loaded.summary()}. Noch ist nichts gespeichert.", *loaded.notes[:PREVIEW_ROWS]),
        first_records(loaded),
    ]


def upload(report: Report, today: date, pace: Pace) -> list[Table]:
    kind, name = report.arguments
    return [_result(load_upload(kind, name, today))]


def release(report: Report, today: date, pace: Pace) -> list[Table]:
    return [_result(release_proposals(Direction(*report.arguments), report.day, today))]


def _result(*lines: str) -> Table:
    return Table("Ergebnis", [("", "text")], [[line] for line in lines])
