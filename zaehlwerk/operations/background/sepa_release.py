"""Releases the SEPA proposals of a day: within the request, or as a background task if they are many."""

from datetime import date

from zaehlwerk.core import german
from zaehlwerk.payments.models import Direction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.reports.tables import ChunksWithProgress, ReportTable, message_table
from zaehlwerk.workflows.models import Report


def release_proposals(direction: Direction, proposed_for: date, today: date) -> str:
    batch = batches.release(direction, proposed_for, today)
    orders = german.count(batch.count, "Auftrag", "Aufträge")
    is_held = proposed().filter(direction=direction, date=proposed_for).exists()
    rest = " Der Rest wartet auf eine zweite Person." if is_held else ""
    return f"Freigegeben: {batch}, {orders} über {german.euro(batch.total)}.{rest}"


def release_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    return [message_table(release_proposals(Direction(*report.arguments), report.day, today))]
