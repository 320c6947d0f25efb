"""Deletes old reports, since they may quote customers' data."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db.models import QuerySet

from zaehlwerk.core.outcome import Outcome
from zaehlwerk.workflows.models import Report

KEPT = timedelta(days=30)


def expired(today: date) -> QuerySet[Report]:
    return Report.objects.filter(moved_at__date__lt=today - KEPT)


def delete(report_ids: Collection[int], today: date) -> Outcome:
    Report.objects.filter(pk__in=report_ids).delete()
    return Outcome()
