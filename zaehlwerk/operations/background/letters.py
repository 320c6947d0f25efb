"""Writes a free letter to many customers in the background."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.reports.tables import ChunksWithProgress, ReportTable, message_table
from zaehlwerk.workflows.models import Report
from zaehlwerk.workflows.post import free_letters


def as_arguments(draft: free_letters.Draft, contract_ids: Collection[int]) -> list[str]:
    return [draft.subject, draft.text, "post" if draft.by_post else "", " ".join(map(str, contract_ids))]


def letters_task(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    subject, text, by_post, ids = report.arguments
    draft, count = free_letters.Draft(subject, text, bool(by_post)), 0
    left = [int(pk) for pk in ids.split()]
    for chunk in in_chunks(left):
        # Whoever has been written to leaves the list, so a task that is delivered again writes nothing twice.
        with transaction.atomic():
            stored = Report.objects.select_for_update().get(pk=report.pk)
            waiting = {int(pk) for pk in stored.arguments[-1].split()}
            count += free_letters.send(draft, waiting & set(chunk), today)
            stored.arguments = as_arguments(draft, waiting - set(chunk))
            stored.save(update_fields=["arguments"])
    return [
        message_table(
            f"Geschrieben: {german.count(count, 'Brief', 'Briefe')}. Der nächste Lauf versendet sie."
        )
    ]
