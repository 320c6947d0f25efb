from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from types import SimpleNamespace
from typing import Any

from django.db.models import IntegerField, Value
from django.utils import timezone
from simple_history.models import HistoricalRecords

from zaehlwerk.core.bulk import BATCH, insert_rows, insert_selected, update_rows
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.search_keys import SearchKey

LOADED = "Aus einer Datei geladen"
CORRECTED = "Aus einer Datei berichtigt"


def create_loaded(rows: Sequence[MasterData]) -> None:
    for batch in batched(rows, BATCH):
        insert_rows(batch)
        note_in_history(batch, LOADED, "+")


def update_loaded(rows: Sequence[MasterData], *names: str) -> None:
    """Writes these fields of stored rows as a corrected file has them."""
    for batch in batched(rows, BATCH):
        keys = [field for field in batch[0]._meta.concrete_fields if isinstance(field, SearchKey)]
        for key, row in product(keys, batch):
            key.pre_save(row, add=False)
        update_rows(batch, *names, *(key.name for key in keys))
        note_in_history(batch, CORRECTED)


def note_in_history(rows: Sequence[MasterData], reason: str, change: str = "~") -> None:
    """Copies rows as they are stored. Writing in bulk passes by the signal that keeps their history."""
    if not rows:
        return
    model, user = type(rows[0]), acting_user()
    history = model.history.model
    stamp = {
        "history_date": Value(timezone.now()),
        "history_user_id": Value(user and user.pk, IntegerField()),
        "history_change_reason": Value(reason),
        "history_type": Value(change),
    }
    stored = model._base_manager.filter(pk__among=[row.pk for row in rows]).order_by("pk")
    insert_selected(history, stored.values(*(field.attname for field in history.tracked_fields), **stamp))


def acting_user() -> Any:
    """Returns the user whose request is being served, or None in a command or a task."""
    user = getattr(getattr(HistoricalRecords.context, "request", None), "user", None)
    return user if user and user.is_authenticated else None


@contextmanager
def acting_as(user: Any) -> Iterator[None]:
    """Attributes what a task does to the user who asked for it."""
    before = getattr(HistoricalRecords.context, "request", None)
    HistoricalRecords.context.request = SimpleNamespace(user=user)
    try:
        yield
    finally:
        HistoricalRecords.context.request = before


def acting_clerk() -> Any:
    user = acting_user()
    return user if user and user.is_staff else None
