from collections.abc import Sequence

from simple_history.utils import bulk_create_with_history

from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.models import MasterData

LOADED = "Aus einer Datei geladen"


def create_loaded(rows: Sequence[MasterData]) -> None:
    if rows:
        bulk_create_with_history(rows, type(rows[0]), batch_size=BATCH, default_change_reason=LOADED)
