from collections.abc import Sequence
from typing import Any

from simple_history.models import HistoricalRecords
from simple_history.utils import bulk_create_with_history

from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.models import MasterData

LOADED = "Aus einer Datei geladen"


def create_loaded(rows: Sequence[MasterData]) -> None:
    if rows:
        bulk_create_with_history(rows, type(rows[0]), batch_size=BATCH, default_change_reason=LOADED)


def acting_user() -> Any:
    """Whoever's request is being served; nobody in a command or a task."""
    user = getattr(getattr(HistoricalRecords.context, "request", None), "user", None)
    return user if user and user.is_authenticated else None


def acting_clerk() -> Any:
    user = acting_user()
    return user if user and user.is_staff else None
