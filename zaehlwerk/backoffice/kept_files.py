"""Keeps an uploaded file for a day, while a clerk looks at its preview or maps its names."""

import contextlib
from dataclasses import dataclass
from datetime import date, timedelta
from uuid import uuid4

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import get_valid_filename

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import TableResource
from zaehlwerk.imports.kinds import KINDS
from zaehlwerk.operations.background.uploads import STALE_PREVIEW, errors_name
from zaehlwerk.reports.takeover import proofs

FOLDER = "uploads"
KEPT = timedelta(days=1)
# Bytes, which leaves room for the token and for the name of the workbook of bad rows.
LONGEST_NAME = 150
TABLES: dict[str, type[TableResource]] = {
    **{name: kind.table for name, kind in KINDS.items() if kind.table},
    **proofs.TABLES,
}


@dataclass(frozen=True, slots=True)
class KeptFile:
    token: str
    kind: str
    name: str
    """Where it is in the storage."""
    day: date

    @property
    def is_table(self) -> bool:
        return self.kind in TABLES

    @property
    def has_bad_rows(self) -> bool:
        return default_storage.exists(errors_name(self.name))


def keep(request: HttpRequest, kind: str, file: UploadedFile, day: date) -> KeptFile:
    _sweep()
    token = uuid4().hex
    own_name = get_valid_filename(f"{token}-{file.name}").encode()[:LONGEST_NAME].decode(errors="ignore")
    file.seek(0)
    kept = KeptFile(token, kind, default_storage.save(f"{FOLDER}/{own_name}", file), day)
    request.session[_key(token)] = kept.kind, kept.name, str(day)
    return kept


def find(request: HttpRequest, token: str) -> KeptFile:
    """Returns a file that this session has uploaded."""
    kind, name, *day = request.session.get(_key(token), ("", ""))
    if not (day and default_storage.exists(name)):
        raise Refusal(STALE_PREVIEW)
    return KeptFile(token, kind, name, date.fromisoformat(day[0]))


def forget(request: HttpRequest, kept: KeptFile) -> None:
    del request.session[_key(kept.token)]


def _key(token: str) -> str:
    return f"upload:{token}"


def _sweep() -> None:
    """Removes files whose preview nobody confirmed."""
    with contextlib.suppress(FileNotFoundError):
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT:
                default_storage.delete(f"{FOLDER}/{name}")
